package io.longpole.input.settings;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads YAML of any shape as one {@link Body}. */
final class BodyReader {
    private static final Pattern LITERAL = Pattern.compile("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final int MAX_DEPTH = 32;
    private static final int MAX_VALUES = 5_000;

    /** YAML's aliases can make a few lines into a tree of any size, or one without end. */
    private int valuesRead;

    private final Map<String, FilterSyntax> syntaxes;

    private BodyReader(Map<String, FilterSyntax> syntaxes) {
        this.syntaxes = syntaxes;
    }

    /** A member with one of these names, and all within it, is written in that filter language. */
    static Optional<Body> read(Section body, Map<String, FilterSyntax> syntaxes) {
        Map<String, Body> members = new BodyReader(syntaxes).members(body, 1, Optional.empty());
        return members.isEmpty() ? Optional.empty() : Optional.of(new Body.Members(members));
    }

    private Map<String, Body> members(Section section, int depth, Optional<FilterSyntax> outer) {
        var members = new LinkedHashMap<String, Body>();
        for (String key : section.keys()) {
            if (depth > MAX_DEPTH || ++valuesRead > MAX_VALUES) {
                throw section.fault(
                        key, "a body takes at most " + MAX_VALUES + " values, nested " + MAX_DEPTH + " deep");
            }
            value(section, key, depth, Optional.ofNullable(syntaxes.get(key)).or(() -> outer))
                    .ifPresent(value -> members.put(key, value));
        }
        return Collections.unmodifiableMap(members);
    }

    private Optional<Body> value(Section section, String key, int depth, Optional<FilterSyntax> syntax) {
        return switch (section.shapeOf(key)) {
            case SECTION -> {
                Section inner = section.section(key);
                Map<String, Body> members = members(inner, depth + 1, syntax);
                if (members.isEmpty() && inner.keys().stream().anyMatch(Placeholder::exists)) {
                    // YAML has read {query} as a section with one empty key.
                    throw section.fault(key, "put a value that starts with '{' in quotes");
                }
                yield Optional.of(new Body.Members(members));
            }
            case LIST ->
                Optional.of(new Body.Items(List.copyOf(
                        members(section.items(key), depth + 1, syntax).values())));
            case BARE ->
                section.optional(
                        key, text -> LITERAL.matcher(text).matches() ? new Body.Literal(text) : text(text, syntax));
            case QUOTED -> section.optional(key, text -> text(text, syntax));
        };
    }

    private static Body text(String text, Optional<FilterSyntax> syntax) {
        return new Body.Text(RequestForm.checked(text, syntax));
    }
}
