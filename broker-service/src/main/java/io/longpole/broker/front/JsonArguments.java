package io.longpole.broker.front;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.core.query.QueryText;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.BadInputException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The members of a JSON object, read under the names that the client used. One that is null or empty counts as not sent. */
public record JsonArguments(JsonNode object) {
    private static final int MAX_KEYWORD_LENGTH = 32;

    public JsonArguments {
        if (!object.isObject()) {
            throw new BadInputException("expected a JSON object with a query");
        }
    }

    /** The text normalised. */
    public static String checkedQuery(String text) {
        // Half a surrogate pair, which JSON can spell, would be sent as a question mark.
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new BadInputException("query must be valid Unicode");
        }
        String query = QueryText.normalize(text);
        if (query.isEmpty() || QueryText.isTooLong(query)) {
            throw new BadInputException(
                    String.format(Locale.ROOT, "query must have from 1 to %,d characters", QueryText.MAX_LENGTH));
        }
        return query;
    }

    public String query() {
        return checkedQuery(text("query").orElse(""));
    }

    public Optional<String> text(String name) {
        return value(name).map(value -> textOf(name, value));
    }

    /** A string, a number or a truth value, as text. */
    public Optional<String> scalar(String name) {
        return value(name)
                .map(value -> value.isContainerNode()
                        ? textOf(name, value)
                        : value.asText().strip());
    }

    /** One string counts as a list of one. */
    public List<String> texts(String name) {
        return value(name)
                .map(value -> (value.isArray() ? value.valueStream() : Stream.of(value))
                        .map(item -> textOf(name, item))
                        .toList())
                .orElse(List.of());
    }

    /** In lower case. A text that is too long to be one is left as it is. */
    public String keyword(String name) {
        return scalar(name)
                .map(text -> text.length() > MAX_KEYWORD_LENGTH ? text : text.toLowerCase(Locale.ROOT))
                .orElse("");
    }

    public Optional<String> oneOf(String name, List<String> choices) {
        String keyword = keyword(name);
        if (!keyword.isEmpty() && !choices.contains(keyword)) {
            throw new BadInputException(name + " must be one of " + String.join(", ", choices));
        }
        return Optional.of(keyword).filter(choices::contains);
    }

    /** Some options take {@code true} or the name of a variant. */
    public boolean isOn(String name) {
        return !List.of("", "false", "0").contains(keyword(name));
    }

    /** Models also write a number as {@code "5"} or {@code 5.0}. */
    public Optional<Integer> wholeNumber(String name, int least, int most) {
        return scalar(name).map(text -> {
            int number = text.matches("\\d{1,9}(\\.0+)?") ? Integer.parseInt(text.replaceFirst("\\..*", "")) : -1;
            if (number < least || number > most) {
                throw new BadInputException(name + " must be a whole number from " + least + " to " + most);
            }
            return number;
        });
    }

    public Optional<LocalDate> day(String name) {
        return text(name).map(text -> Filters.parseDay(name, text));
    }

    public List<String> domains(String name) {
        return Domains.parse(
                name,
                texts(name).stream()
                        .flatMap(list -> Stream.of(list.split(",", -1)))
                        .toList());
    }

    private Optional<JsonNode> value(String name) {
        return Optional.ofNullable(object.get(name))
                .filter(value -> !value.isNull()
                        && !(value.isTextual() && value.textValue().isBlank()));
    }

    private static String textOf(String name, JsonNode value) {
        if (!value.isTextual()) {
            throw new BadInputException(name + " must be given as text");
        }
        return value.textValue().strip();
    }
}
