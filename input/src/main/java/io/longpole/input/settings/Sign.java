package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Something to look for in a reply, as in {@code /type = search and no /web}. All of its clauses must hold. */
public record Sign(List<Clause> clauses) {
    private static final Pattern CLAUSE = Pattern.compile("(no +)?(.*?)(?: += +(.+))?", Pattern.DOTALL);

    /** What a sign says about the reply. They are tried in this order. */
    public enum Verdict {
        LIMITED,
        ERROR,
        REFUSED,
        PARTIAL,
        /** The array of results was left out since there are none. */
        EMPTY;

        /** Its name in the settings. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A test of one place in the reply.
     *
     * @param value what must be there; if empty, anything but nothing, false, zero or an empty text, list or object
     */
    public record Clause(boolean isNegated, String pointer, String value) {}

    static Sign parse(String text) {
        var clauses = new ArrayList<Clause>();
        for (String part : text.split(" and ", -1)) {
            Matcher clause = CLAUSE.matcher(part.strip());
            if (!clause.matches() || clause.group(2).contains("=")) {
                throw Values.expected("a sign such as '/status = failed', with spaces around the =", text);
            }
            clauses.add(new Clause(
                    clause.group(1) != null,
                    ReplyForm.pointer(clause.group(2)),
                    Objects.requireNonNullElse(clause.group(3), "")));
        }
        return new Sign(List.copyOf(clauses));
    }

    /** As it is written in the settings. */
    public String text() {
        return clauses.stream()
                .map(clause -> (clause.isNegated ? "no " : "")
                        + clause.pointer
                        + (clause.value.isEmpty() ? "" : " = " + clause.value))
                .collect(joining(" and "));
    }
}
