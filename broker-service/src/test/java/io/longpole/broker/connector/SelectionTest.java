package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.engine.upstream.CallException;
import io.longpole.input.settings.ReplyForm;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SelectionTest {
    private static final ReplyForm FORM = Samples.resource("""
            type: json, url: "http://h/?q={query}", results: /items,
            fields: {url: "https://a.example/?id={/a or /b/0 or /c/a}", title: "{/b} {/a/2}", content: "{/c or /0/a}"},
            signs: {error: [/a/b = x], partial: [/b and no /b/1], refused: [/items/1/c/b]}""").api().reply();

    private final Random random = new Random(Long.getLong("fuzz.seed", 3));

    @Test
    void whatIsKeptMapsAndTestsAsTheWholeReplyDoes() {
        Selection selection = Selection.of(FORM, List.of());
        int withResults = 0;
        for (int round = Integer.getInteger("fuzz.rounds", 2_000); round > 0; round--) {
            String json =
                    "{\"a\": %s, \"items\": [%s], \"b\": %s}".formatted(value(2), several(() -> value(3)), value(2));
            HttpReply reply = Samples.reply(json.getBytes(UTF_8));

            String whole = meaningOf(JsonReader.readWhole(reply));

            assertThat(meaningOf(JsonReader.read(reply, selection))).as(json).isEqualTo(whole);
            withResults += whole.contains("a.example") ? 1 : 0;
        }
        assertThat(withResults).isPositive();
    }

    @Test
    void whatIsKeptDoesNotGrowWithTheReply() {
        String item = "{\"b\": [" + "[\"x\"],".repeat(200_000) + "1], \"c\": \"" + "y".repeat(1_000_000) + "\"}";
        String json = "{\"items\": [" + item + ",{}".repeat(490_000) + "]}";

        JsonNode kept = JsonReader.read(Samples.reply(json.getBytes(UTF_8)), Selection.of(FORM, List.of()));

        assertThat(kept.at("/items")).hasSize(100);
        assertThat(kept.at("/items/0/b")).hasSize(2);
        assertThat(kept.toString().length()).isLessThan(3 * Selection.MAX_TEXT_LENGTH);
    }

    private static String meaningOf(JsonNode reply) {
        String category =
                new ConditionMatcher(FORM.conditions()).match(200, reply).toString();
        try {
            return category + new ResultMapper(FORM).map(reply, "");
        } catch (CallException e) {
            return category + e.getMessage();
        }
    }

    private String value(int depth) {
        return switch (random.nextInt(depth == 0 ? 1 : 4)) {
            case 0 -> pick("\"x\"", "\" \"", "\"\"", "0", "17", "1.5", "true", "false", "null");
            case 1 -> "[" + several(() -> value(depth - 1)) + "]";
            default -> "{" + several(() -> '"' + pick("a", "b", "c", "0", "z") + "\": " + value(depth - 1)) + "}";
        };
    }

    private String several(Supplier<String> element) {
        return Stream.generate(element).limit(random.nextInt(5)).collect(joining(","));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
