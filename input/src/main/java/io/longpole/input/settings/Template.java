package io.longpole.input.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text with {@code {placeholders}}, in which a doubled brace stands for itself. It is filled in one pass, so a value is
 * never read as a placeholder.
 */
public final class Template {
    private static final Pattern TOKEN = Pattern.compile("(\\{\\{|}})|\\{([^{}]*+)}|([^{}]++)|[{}]");

    private final String text;
    private final List<String> literals = new ArrayList<>();
    private final List<String> placeholders;

    public Template(String text) {
        this.text = text;
        var found = new ArrayList<String>();
        var literal = new StringBuilder();
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            if (token.group(1) != null) {
                literal.append(token.group(1).charAt(0));
            } else if (token.group(2) != null) {
                literals.add(literal.toString());
                literal.setLength(0);
                found.add(token.group(2));
            } else if (token.group(3) != null) {
                literal.append(token.group(3));
            } else {
                throw new IllegalArgumentException(
                        "has a brace that belongs to no {placeholder}; double it to keep it");
            }
        }
        literals.add(literal.toString());
        this.placeholders = List.copyOf(found);
    }

    /** The template as it was written, which may hold a secret. */
    public String text() {
        return text;
    }

    public List<String> placeholders() {
        return placeholders;
    }

    public boolean isLonePlaceholder() {
        return placeholders.size() == 1
                && literals.get(0).isEmpty()
                && literals.get(1).isEmpty();
    }

    /**
     * Fills the template in.
     *
     * @param values is given a placeholder and the text so far, by which it can tell how to escape the value
     */
    public String fill(BiFunction<String, CharSequence, String> values) {
        // Most fields of a result are one placeholder, and need no copy.
        if (isLonePlaceholder()) {
            return values.apply(placeholders.get(0), "");
        }
        var filled = new StringBuilder(literals.get(0));
        for (int i = 0; i < placeholders.size(); i++) {
            filled.append(values.apply(placeholders.get(i), filled)).append(literals.get(i + 1));
        }
        return filled.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Template template && template.text.equals(text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return "a template over " + placeholders;
    }
}
