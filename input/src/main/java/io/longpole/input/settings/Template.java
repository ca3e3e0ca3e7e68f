package io.longpole.input.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text with {@code {placeholders}}. It is filled in one pass, so a value is never read as a placeholder. */
public final class Template {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

    private final String text;
    private final List<String> literals = new ArrayList<>();
    private final List<String> placeholders = new ArrayList<>();

    public Template(String text) {
        this.text = text;
        Matcher match = PLACEHOLDER.matcher(text);
        int end = 0;
        while (match.find()) {
            literals.add(text.substring(end, match.start()));
            placeholders.add(match.group(1));
            end = match.end();
        }
        literals.add(text.substring(end));
        if (literals.stream().anyMatch(literal -> literal.contains("{") || literal.contains("}"))) {
            throw new IllegalArgumentException("has a brace that belongs to no {placeholder}");
        }
    }

    /** The template as it was written, which may hold a secret. */
    public String text() {
        return text;
    }

    public List<String> placeholders() {
        return List.copyOf(placeholders);
    }

    /**
     * Fills the template in.
     *
     * @param values is given a placeholder and the text so far, by which it can tell how to escape the value
     */
    public String fill(BiFunction<String, CharSequence, String> values) {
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
