package io.longpole.broker.front.searxng;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.http.HttpCall;
import io.longpole.core.query.QueryText;
import io.longpole.engine.routing.Selection;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.Settings;
import io.longpole.service.Form;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchParametersTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 3_000);
    private static final List<String> NAMES = Stream.concat(
                    Stream.of(Param.values()).map(param -> param.key),
                    Stream.of("q", "category_news", "category_", "x"))
            .toList();
    private static final List<String> PARTS = List.of(
            "",
            "+",
            "+",
            ",",
            "0",
            "1",
            "2",
            "1000",
            "99999999999",
            ".",
            "-",
            "_",
            "en",
            "US",
            "x",
            "Hant",
            "ALL",
            "Week",
            "null",
            "None",
            "off",
            "web",
            "hr",
            "news",
            "!hr+",
            "!news+",
            ":fr+",
            ":pt_br+",
            ":wq",
            "kite",
            "%",
            "%FF",
            "%CC%81",
            "%CE%A3",
            "%C2%A0",
            "%00",
            "%D9%A1");

    private static Settings usual;
    private static Settings wordsOnly;

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));

    @BeforeAll
    static void load(@TempDir Path folder) throws IOException {
        Optional<Path> file = Optional.of(Files.writeString(folder.resolve("settings.yaml"), """
                longpole:
                  resources:
                    web: {type: mock}
                    hr: {type: mock, categories: [staff]}
                    Wire: {type: mock, categories: [news, social media]}
                """));
        usual = Settings.load(file, Map.of());
        wordsOnly = Settings.load(
                file, Map.of("LONGPOLE_SEARCH_BANGS", "false", "LONGPOLE_SEARCH_LANGUAGE_PREFIX", "false"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            category_news=on                             | Wire
            category_news=                               | Wire
            category_NEWS=1&category_general=on          | web Wire
            category_social+media=on                     | Wire
            category_social_media=on&engines=hr          | hr Wire
            categories=news,staff&category_news=off      | hr
            category_news=false&categories=news,staff    | hr
            category_news=off&engines=wire               | Wire
            category_news=off                            | ''
            category_news=undefined                      | ''
            category_nothing=on&engines=null             | ''
            """)
    void aCategorysCheckBoxAddsOrRemovesIt(String sent, String asked) {
        assertThat(String.join(" ", selectedIn(read("q=kite&" + sent)))).isEqualTo(asked);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            :fr+kite                | kite     | fr
            red+:PT_br+kite         | red kite | pt-BR
            kite+:zh-hant-tw        | kite     | zh-Hant-TW
            kite+:es-419            | kite     | es-419
            :fr+:de+kite            | kite     | de
            :fr+kite&language=en    | kite     | fr
            !hr+:fr+kite            | kite     | fr
            """)
    void aLanguagePrefixLeavesTheQueryAndSetsTheLanguage(String sent, String query, String language) {
        assertThat(read("q=" + sent))
                .extracting(SearchParameters::query, SearchParameters::language)
                .containsExactly(query, language);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ":smile face",
                "vim :wq",
                "css :not",
                ":no-op x",
                ":my-item x",
                "a:fr b",
                "::fr b",
                ":fr: b",
                ":fr",
                "null",
                "None",
                "undefined",
                "a,"
            })
    void otherWordsStayInTheQuery(String query) {
        assertThat(read("q=" + URLEncoder.encode(query, UTF_8)))
                .extracting(SearchParameters::query, SearchParameters::language)
                .containsExactly(query, "");
    }

    @Test
    void withTheSyntaxTurnedOffAUsersWordsChooseNothing() {
        assertThat(read("engines=web&language=en&q=!hr+:fr+pay", wordsOnly))
                .isEqualTo(new SearchParameters(
                        "!hr :fr pay",
                        new Selection(Optional.empty(), Set.of("web"), Set.of(), Set.of()),
                        1,
                        "en",
                        "",
                        "",
                        Optional.empty()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "+", ",", "None", "none", "null", "NULL", "undefined", "null,"})
    void aValueThatSaysNothingCountsAsNotSent(String nothing) {
        String all = "q=kite&pageno=$&language=$&safesearch=$&time_range=$&timeout_limit=$&engines=$&categories=$"
                .replace("$", nothing);

        assertThat(read(all)).isEqualTo(new SearchParameters("kite", Selection.NONE, 1, "", "", "", Optional.empty()));
        assertThat(read("q=&q=%C2%A0&" + all + "&language=de&safesearch=2&pageno=3&time_range=day"))
                .isEqualTo(new SearchParameters("kite", Selection.NONE, 3, "de", "2", "day", Optional.empty()));
    }

    @Test
    void strayCommasAndCaseDoNotMatter() {
        assertThat(read("q=kite&language=EN,&safesearch=0,&time_range=,Week&pageno=2,+"))
                .isEqualTo(new SearchParameters("kite", Selection.NONE, 2, "en", "0", "week", Optional.empty()));
        assertThat(read("q=kite&language=ALL").language()).isEmpty();
    }

    @Test
    void anyRequestIsRefusedByNameOrReadWithNothingAdded() {
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String sent = randomForm();
            try {
                assertNothingAdded(sent, read(sent));
                assertThat(read(sent, wordsOnly).query()).as(sent).isEqualTo(HttpCall.queryIn(Form.of(sent)));
                accepted++;
            } catch (BadInputException e) {
                assertThat(e.getMessage()).as(sent).matches("(" + String.join("|", NAMES) + ") (must|is) .*");
            }
        }
        assertThat(accepted).isGreaterThanOrEqualTo(ROUNDS / 10);
    }

    private static void assertNothingAdded(String sent, SearchParameters read) {
        String typed = HttpCall.queryIn(Form.of(sent));
        assertThat(read.query()).as(sent).isNotEmpty().isEqualTo(QueryText.normalize(read.query()));
        assertThat(typed.split(" ", -1))
                .as(sent)
                .containsSubsequence(read.query().split(" ", -1));
        assertThat(usual.resourceNames())
                .as(sent)
                .containsAll(read.selection().named())
                .containsAll(read.selection().inCategories());
        assertThat(read.page()).as(sent).isBetween(1, 1_000);
        assertThat(read.safeSearch())
                .as(sent)
                .isIn(sent.contains("safesearch=") ? List.of("", "0", "1", "2") : List.of(""));
        assertThat(read.timeRange()).as(sent).isIn(sent.contains("Week") ? List.of("", "week") : List.of(""));
        assertThat(sent.replace('_', '-')).containsIgnoringCase(read.language().replace('_', '-'));

        // The page's links say a search again in this way.
        String again = "q=%s&engines=%s&pageno=%d&language=%s&safesearch=%s&time_range=%s&timeout_limit=%s"
                .formatted(
                        URLEncoder.encode(typed, UTF_8),
                        String.join(",", selectedIn(read)),
                        read.page(),
                        read.language(),
                        read.safeSearch(),
                        read.timeRange(),
                        Param.TIMEOUT_LIMIT.valueIn(Form.of(sent)).orElse(""));
        assertThat(read(again))
                .as(sent)
                .usingRecursiveComparison()
                .ignoringFields("selection")
                .isEqualTo(read);
        assertThat(selectedIn(read(again))).as(sent).isEqualTo(selectedIn(read));
    }

    private static List<String> selectedIn(SearchParameters read) {
        return usual.resourceNames().stream()
                .filter(name -> read.selection().named().contains(name)
                        || read.selection().inCategories().contains(name))
                .toList();
    }

    private String randomForm() {
        return random.ints(random.nextInt(5), 0, NAMES.size())
                .mapToObj(name -> NAMES.get(name) + "=" + randomValue(3) + "&")
                .collect(joining("", "", "q=" + randomValue(5)));
    }

    private String randomValue(int mostParts) {
        return random.ints(random.nextInt(mostParts + 1), 0, PARTS.size())
                .mapToObj(PARTS::get)
                .collect(joining());
    }

    private static SearchParameters read(String sent) {
        return read(sent, usual);
    }

    private static SearchParameters read(String sent, Settings settings) {
        Form form = Form.of(sent);
        return SearchParameters.read(HttpCall.queryIn(form), form, new ResourceSelector(settings), settings.search());
    }
}
