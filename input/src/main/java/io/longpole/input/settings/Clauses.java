package io.longpole.input.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A template, cut into the parts that are each left out when one of their placeholders is empty. So without a brand,
 * {@code tenant = a AND brand = {filter.brand}} still sends {@code tenant = a}, and {@code {query} {sites}} the query.
 */
public record Clauses(List<Template> parts, String separator) {
    private static final Pattern AND = Pattern.compile("(?:\\s++|(?<=\\)))AND(?:\\s++|(?=\\())|\\s*+&&\\s*+");
    private static final Pattern OR = Pattern.compile("(?:\\s++|(?<=\\)))OR(?:\\s++|(?=\\())|\\|\\|");

    /** Stands in an outline for a comma within a list of alternatives. */
    private static final char ALTERNATIVE = '\1';

    private static final Pattern OPERATOR = Pattern.compile(AND + "|" + OR + "|" + ALTERNATIVE);
    private static final Pattern SOLR_OPERATOR = Pattern.compile("\\s++(?:(?:AND|OR|NOT)\\s++)*+|" + OPERATOR);
    private static final Pattern TOKEN = Pattern.compile("(?s)\\{\\{|}}|\\{([^{}]*+)}|.");

    /** Stands for each character of a filter's placeholder in an outline. */
    private static final char FILTER = '\0';

    public static Clauses of(Template template, Optional<FilterSyntax> syntax) {
        String text = template.text();
        if (syntax.equals(Optional.of(FilterSyntax.OPENALEX))) {
            return new Clauses(split(text, Pattern.compile(",").matcher(text)), ",");
        }
        if (syntax.isPresent()) {
            String top = outline(text, syntax.get(), "([{", ")]}");
            return OR.matcher(top).find()
                    ? new Clauses(List.of(template), "")
                    : new Clauses(split(text, AND.matcher(top)), syntax.get().and());
        }
        List<Placeholder> placeholders = Placeholder.in(Stream.of(template)).toList();
        return placeholders.stream().anyMatch(Placeholder::isQuery)
                        && placeholders.stream().anyMatch(Placeholder::isFilter)
                ? new Clauses(split(text, Pattern.compile(" (?![^{]*+})").matcher(text)), " ")
                : new Clauses(List.of(template), "");
    }

    /** Refuses a template in which a filter could not be escaped, or would take a fixed condition with it. */
    static void check(Template template, Optional<FilterSyntax> syntax) {
        if (!holdsFilter(template)) {
            return;
        }
        if (syntax.isEmpty()) {
            if (OPERATOR.matcher(template.text()).find()) {
                throw new IllegalArgumentException(
                        "has a filter's placeholder among AND or OR, so name its language under filter-syntax");
            }
            return;
        }
        FilterSyntax language = syntax.get();
        template.fill((placeholder, before) ->
                Placeholder.named(placeholder) == Placeholder.FILTER ? language.literal("x", before) : "x");
        for (Template clause : of(template, syntax).parts) {
            String outline = outline(clause.text(), language, "[{", "]}")
                    .replaceAll(":\\s++|(?<=\\()\\s++|\\s++(?=\\))|^NOT\\s++", "");
            if (holdsFilter(clause)
                    && (language == FilterSyntax.SOLR ? SOLR_OPERATOR : OPERATOR)
                            .splitAsStream(outline)
                            .anyMatch(condition -> condition.indexOf(FILTER) < 0)) {
                throw new IllegalArgumentException(
                        "a condition with a filter's placeholder is left out of a search without that"
                                + " filter, so join it to the fixed ones with" + language.and()
                                + "outside all parentheses and lists");
            }
        }
    }

    static boolean holdsFilter(Template template) {
        return Placeholder.in(Stream.of(template)).anyMatch(Placeholder::isFilter);
    }

    /** A text of the same length, with all blanked out that is a placeholder, in quotes, or between these brackets. */
    private static String outline(String text, FilterSyntax syntax, String opening, String closing) {
        var outline = new StringBuilder();
        int depth = 0;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            char first = text.charAt(token.start());
            String placeholder = token.group(1);
            char shown = '_';
            if (placeholder != null) {
                shown = Placeholder.named(placeholder).isFilter() ? FILTER : shown;
            } else if (syntax.openQuoteAfter(text.substring(0, token.start())).isEmpty()) {
                boolean wasOutside = depth == 0;
                depth += opening.indexOf(first) >= 0 ? 1 : closing.indexOf(first) >= 0 ? -1 : 0;
                shown = wasOutside || depth == 0 ? first : first == ',' ? ALTERNATIVE : shown;
            }
            outline.append(String.valueOf(shown).repeat(token.end() - token.start()));
        }
        return outline.toString();
    }

    private static List<Template> split(String text, Matcher separators) {
        var parts = new ArrayList<Template>();
        int start = 0;
        while (separators.find()) {
            parts.add(new Template(text.substring(start, separators.start())));
            start = separators.end();
        }
        parts.add(new Template(text.substring(start)));
        return List.copyOf(parts);
    }
}
