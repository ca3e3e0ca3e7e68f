package io.longpole.input.settings;

import java.util.Optional;
import java.util.regex.Pattern;

/** An engine's filter language, as far as it takes to put a client's value into a filter as one literal. */
public enum FilterSyntax {
    /** Lucene's, which Elasticsearch's {@code query_string} has too. */
    SOLR("\""),
    MEILISEARCH("\"'"),
    TYPESENSE("`"),
    /** Conditions with commas between and no quotes, which Crossref has too. */
    OPENALEX("");

    /** These parsers take the whole rest as the value, with no syntax. */
    private static final Pattern SOLR_RAW_VALUE = Pattern.compile("\\{!(term|field|raw|prefix)\\s[^}]*+}");

    private static final Pattern SOLR_LOCAL_PARAMS = Pattern.compile("(?s).*\\{![^}]*+");
    private static final Pattern TYPESENSE_BARE = Pattern.compile("-?\\d++(\\.\\d++)?|true|false");

    /** It has no escapes, and takes a final star for a wildcard. */
    private static final Pattern TYPESENSE_UNQUOTABLE = Pattern.compile("`|[*\\\\]\\z");

    private static final Pattern OPENALEX_OPERATOR = Pattern.compile("[,|!+<>]");

    private final String quotes;

    FilterSyntax(String quotes) {
        this.quotes = quotes;
    }

    /**
     * The value in quotes, or only escaped if the text before it has opened some.
     *
     * @throws IllegalArgumentException if the value cannot be written there; the message does not repeat it
     */
    public String literal(String value, CharSequence before) {
        if (this == SOLR && SOLR_RAW_VALUE.matcher(before).matches()) {
            return value.replace("${", "$\\{");
        }
        if (this == SOLR && SOLR_LOCAL_PARAMS.matcher(before).matches()) {
            throw new IllegalArgumentException(
                    "a filter cannot stand among Solr's local parameters; put it after them");
        }
        if (this == TYPESENSE && TYPESENSE_UNQUOTABLE.matcher(value).find()) {
            throw new IllegalArgumentException(
                    "Typesense takes no value with a backtick, or a final star or backslash");
        }
        if (this == OPENALEX) {
            if (OPENALEX_OPERATOR.matcher(value).find()) {
                throw new IllegalArgumentException("this resource takes no value with any of , | ! + < >");
            }
            return value;
        }
        Optional<Character> open = openQuoteAfter(before);
        char quote = open.orElse(quotes.charAt(0));
        String escaped = switch (this) {
            // In a range, Solr takes the quote after a doubled backslash for an escaped one. A brace would start a
            // macro.
            case SOLR -> value.replace("\\", "\\u005c").replaceAll("[\"{]", "\\\\$0");
            case MEILISEARCH -> value.replace("\\", "\\\\").replace(String.valueOf(quote), "\\" + quote);
            case TYPESENSE, OPENALEX -> value;
        };
        return open.isPresent()
                        || (this == TYPESENSE && TYPESENSE_BARE.matcher(value).matches())
                ? escaped
                : quote + escaped + quote;
    }

    /** The quote that is still open at the end of the text. */
    Optional<Character> openQuoteAfter(CharSequence text) {
        char open = 0;
        boolean isEscaped = false;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (!isEscaped && next == open) {
                open = 0;
            } else if (!isEscaped && open == 0 && quotes.indexOf(next) >= 0) {
                open = next;
            }
            isEscaped = !isEscaped && next == '\\' && this != TYPESENSE;
        }
        return open == 0 ? Optional.empty() : Optional.of(open);
    }

    public String and() {
        return switch (this) {
            case SOLR, MEILISEARCH -> " AND ";
            case TYPESENSE -> " && ";
            case OPENALEX -> ",";
        };
    }
}
