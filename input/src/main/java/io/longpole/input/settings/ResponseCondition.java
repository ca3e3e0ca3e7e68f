package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A condition on a reply, as in {@code /type = search and no /web}. All of its clauses must hold. */
public record ResponseCondition(List<Clause> clauses) {
    private static final Pattern CLAUSE = Pattern.compile("(no +)?(.*?)(?: += +(.+))?", Pattern.DOTALL);
    private static final Pattern STATUSES = Pattern.compile("[2-5](\\d\\d|xx)");
    private static final String STATUS = "status";

    /** What a condition says about the reply. They are tried in this order. */
    public enum Category {
        OUT_OF_CREDIT,
        LIMITED,
        ERROR,
        REFUSED,
        PARTIAL,
        /** The array of results was left out since there are none. */
        EMPTY;

        /** Its name in the settings. */
        public String key() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * A test of one place in the reply.
     *
     * @param subject a JSON Pointer, or {@code status} for the HTTP status
     * @param value what must be there; if empty, anything but nothing, false, zero or an empty text, list or object
     */
    public record Clause(boolean isNegated, String subject, String value) {
        public boolean testsStatus() {
            return subject.equals(STATUS);
        }
    }

    static ResponseCondition parse(String text) {
        var clauses = new ArrayList<Clause>();
        for (String part : text.split(" and ", -1)) {
            Matcher words = CLAUSE.matcher(part.strip());
            if (!words.matches() || words.group(2).contains("=")) {
                throw Values.expected("a sign such as '/status = failed', with spaces around the =", text);
            }
            var clause =
                    new Clause(words.group(1) != null, words.group(2), Objects.requireNonNullElse(words.group(3), ""));
            if (!clause.testsStatus()) {
                ReplyForm.pointer(clause.subject());
            } else if (!STATUSES.matcher(clause.value()).matches()) {
                throw Values.expected("'status = 404' or 'status = 4xx'; a field of the reply is /status", text);
            }
            clauses.add(clause);
        }
        return new ResponseCondition(List.copyOf(clauses));
    }

    public boolean namesStatus() {
        return clauses.stream().anyMatch(Clause::testsStatus);
    }

    /** The places in the reply's body that it tests. */
    public Stream<String> pointers() {
        return clauses.stream().filter(clause -> !clause.testsStatus()).map(Clause::subject);
    }

    /** As it is written in the settings. */
    public String text() {
        return clauses.stream()
                .map(clause -> (clause.isNegated ? "no " : "")
                        + clause.subject
                        + (clause.value.isEmpty() ? "" : " = " + clause.value))
                .collect(joining(" and "));
    }
}
