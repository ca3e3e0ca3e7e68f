package io.longpole.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 3_000);
    private static final List<String> PARTS = List.of(
            "&q=",
            "&q",
            "&%71=",
            "&a+b=",
            "&a%20b=",
            "=",
            "%",
            "%",
            "+",
            "-",
            ";",
            "?",
            "2",
            "5",
            "d",
            "F",
            "x",
            "%25",
            "%26",
            "%2B",
            "%3d",
            "%00",
            "%C3%A9",
            "%c3",
            "%A9",
            "\u00c3\u00a9",
            "%EF%BF%BD",
            "%F0%9F%98%80",
            "%ED%A0%80",
            "%C0%AF");

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            15%+discount  | 15% discount
            5%-1          | 5%-1
            100%          | 100%
            50%2          | 50%2
            %zz%41        | %zzA
            %%34%31       | %41
            9%+caf%C3%A9  | 9% café
            %u00e9        | %u00e9
            """)
    void aPercentSignThatStartsNoEscapeIsText(String sent, String read) {
        assertThat(Form.of("q=" + sent).get("q")).contains(read);
        assertThat(Form.of(null).and(("q=" + sent).getBytes(UTF_8)).get("q")).contains(read);
    }

    @Test
    void theFirstValueThatSaysSomethingIsReadAndNoLaterOne() {
        Form form = Form.of("q=url&q=%FF").and("q=&q=+".getBytes(UTF_8));

        assertThat(form.get("q")).contains("");
        assertThat(form.firstNonEmpty("q", String::strip)).contains("url");
    }

    @Test
    void aUrlAndABodyMayHaveTwoThousandParametersTogether() {
        Form full = Form.of("a=1" + "&a=1".repeat(1_999));

        assertThat(full.and(new byte[0]).all("a")).hasSize(2_000);
        assertThatThrownBy(() -> full.and("q=x".getBytes(UTF_8)))
                .hasMessage("a request takes at most 2,000 parameters");
    }

    @Test
    void anyTextComesBackAsItWasEncoded() {
        for (int round = 0; round < ROUNDS; round++) {
            String name = "n" + randomText();
            String value = randomText();

            assertThat(Form.of(URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8))
                            .all(name))
                    .containsExactly(value);
        }
    }

    @Test
    void anyFormIsReadAsNettyReadsItOrRefusedForNotBeingUtf8() {
        for (int round = 0; round < ROUNDS; round++) {
            String sent = "first"
                    + random.ints(random.nextInt(16), 0, PARTS.size())
                            .mapToObj(PARTS::get)
                            .collect(joining());
            Form form = random.nextBoolean() ? Form.of(sent) : Form.of("").and(sent.getBytes(ISO_8859_1));
            // Netty refuses a stray percent sign, and leaves the check of UTF-8 to us.
            Map<String, List<String>> expected = new QueryStringDecoder(
                            sent.replaceAll("%(?!\\p{XDigit}{2})", "%25"), ISO_8859_1, false, 100, true)
                    .parameters();

            assertThat(form.names())
                    .as(sent)
                    .hasSize(expected.values().stream().mapToInt(List::size).sum());
            for (String name : List.of("q", "a b")) {
                try {
                    List<String> values = strictlyUtf8(expected.getOrDefault(name, List.of()));
                    assertThat(form.all(name)).as(sent).isEqualTo(values);
                } catch (CharacterCodingException e) {
                    assertThatThrownBy(() -> form.all(name), "%s", sent)
                            .isInstanceOf(BadInputException.class)
                            .hasMessageStartingWith(name + " must be percent-encoded UTF-8");
                }
            }
        }
    }

    private static List<String> strictlyUtf8(List<String> octets) throws CharacterCodingException {
        var values = new ArrayList<String>();
        for (String value : octets) {
            values.add(UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(value.getBytes(ISO_8859_1)))
                    .toString());
        }
        return values;
    }

    private String randomText() {
        return random.ints(random.nextInt(12), 0, random.nextBoolean() ? 0x80 : Character.MAX_CODE_POINT)
                .filter(point -> Character.getType(point) != Character.SURROGATE)
                .mapToObj(Character::toString)
                .collect(joining());
    }
}
