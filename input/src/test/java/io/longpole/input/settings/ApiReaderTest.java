package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.ResourceApi.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiReaderTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: solr, url: 'http://h/solr/docs'                    | http://h/solr/docs/select
            type: solr, url: 'http://h/solr/docs/select/?fq=a:b'     | http://h/solr/docs/select?fq=a:b
            type: solr, url: 'http://h/solr/docs/', path: /browse    | http://h/solr/docs/browse
            type: searxng, url: 'http://search'                      | http://search/search
            type: brave, api-key: k                                  | https://api.search.brave.com/res/v1/web/search
            type: typesense, url: 'http://h/c?query_by=title'        | http://h/c/documents/search?query_by=title
            type: atom, url: 'http://h/?q={searchTerms}&b={geo:box?}' | http://h/?q={query}&b=
            """)
    void aTypeAddsItsPathOnce(String yaml, String url) throws IOException {
        assertThat(load(yaml, Map.of()).api().url().text()).isEqualTo(url);
    }

    @Test
    void settingsChangeOnlyThePartsOfATypeThatTheyName() throws IOException {
        ResourceApi api = load(
                        "type: solr, url: 'http://h/docs?rows=3', params: {uf: ~, fq: a}, fields: {title: '{/heading}', thumbnail: ''}",
                        Map.of("LONGPOLE_RESOURCES_IT_PARAMS_QF", "heading"))
                .api();

        assertThat(api.request().params())
                .containsOnlyKeys("q", "defType", "lowercaseOperators", "expandMacros", "qf", "start", "wt", "fq", "fl")
                .containsEntry("qf", List.of(new Template("heading")));
        assertThat(api.reply().fields())
                .containsOnlyKeys(Field.URL, Field.TITLE, Field.CONTENT, Field.PUBLISHED)
                .containsEntry(Field.TITLE, new Template("{/heading}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            searxng    | QUERY PAGE LANGUAGE SAFESEARCH TIME_RANGE CATEGORIES | true
            opensearch | QUERY PAGE                                | true
            solr       | QUERY PAGE                                | true
            brave      | QUERY PAGE LANGUAGE SAFESEARCH TIME_RANGE INCLUDE_DOMAINS EXCLUDE_DOMAINS AFTER BEFORE COUNTRY | false
            tavily     | QUERY TIME_RANGE INCLUDE_DOMAINS EXCLUDE_DOMAINS AFTER BEFORE COUNTRY | true
            """)
    void aTypeSaysWhatReachesItAndWhetherItIsStored(String type, String taken, boolean isStored) throws IOException {
        ResourceSettings resource = load("type: " + type + ", url: 'http://h', api-key: k", Map.of());

        assertThat(Stream.of(Parameter.values())
                        .filter(resource.api()::takes)
                        .map(Parameter::name)
                        .collect(joining(" ")))
                .isEqualTo(taken);
        assertThat(resource.isStored()).isEqualTo(isStored);
    }

    @Test
    void aTypeKeepsToItsServicesRateUnlessTheSettingsSayOtherwise() throws IOException {
        assertThat(load("type: arxiv", Map.of()).limits().rate()).contains(new Rate(1, Duration.ofSeconds(3)));
        assertThat(load("type: arxiv, rate-limit: off", Map.of()).limits().rate())
                .isEmpty();
        assertThat(load("type: exa, api-key: k", Map.of()).limits().refreshBudget())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: brave                                                     | api-key: is required
            type: solr                                                      | url: is required
            type: typesense, url: 'http://h'                                | params.query_by: is required
            type: rss, url: 'http://h/feed'                                 | url: must hold {query}
            type: solr, url: 'http://h', params: {fq: '{q}'}                | params.fq: expected a placeholder among query,
            type: solr, url: 'http://h', headers: {Host: a}                 | headers.Host: is not a header that can be set
            type: solr, url: 'http://h', headers: {A: '{query}'}            | headers.A: a header takes no placeholders but
            type: solr, url: 'http://h', api-key: hunter2é                  | api-key: must fit a header
            type: solr, url: 'http://a:hunter2@h', api-key: k               | api-key: only one of api-key,
            type: solr, url: 'http://h', password: hunter2                  | password: goes together with username
            type: solr, url: 'http://h', proxy: 'socks5://a:hunter2@h:1'    | proxy: expected http://
            type: solr, url: 'http://h', proxy: 'http://a:%hunter2@h:1'     | proxy: has a % that starts no escape
            type: solr, url: 'http://h', ca-file: settings.yaml             | holds no certificate
            type: solr, url: 'http://h', ca-file: missing.pem               | ca-file:
            type: solr, url: 'http://h', page-size: 101                     | page-size: expected a whole number from 1 to 100
            type: solr, url: 'http://h', signs: {error: [/a=b]}             | signs.error: expected a sign
            type: solr, url: 'http://h', signs: {error: [status = failed]}  | a field of the reply is /status
            type: solr, url: 'http://h', results: []                        | results: takes from 1 to 4 pointers
            type: solr, url: 'http://h', values: {time_range: {hour: h}}    | values.time_range.hour: unknown setting
            type: solr, url: 'http://h', body: &a {again: *a}               | a body takes at most
            type: solr, url: 'http://h', body: {r: '{'}                     | body.r: has a brace
            type: solr, url: 'http://h', body: {q: {query}}                 | body.q: put a value that starts with '{' in quotes
            """)
    void aBadSettingIsNamedWithItsLine(String yaml, String message) {
        assertThatThrownBy(() -> load(yaml, Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("settings.yaml, line 3: longpole.resources.it.")
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({"'', 4500", "wait: 1s, 1000", "timeout: 2s, 2000"})
    void searxngIsWaitedForLongerThanItWaitsForItsOwnEngines(String more, long millis) throws IOException {
        assertThat(load("type: searxng, url: 'http://h', " + more, Map.of()).waitLimit())
                .hasMillis(millis);
    }

    @Test
    void secretsDoNotPrint() throws IOException {
        ResourceSettings resource = load("""
                type: mediawiki, url: 'http://a:hunter2@h/w', api-key: hunter2, headers: {X-Key: '{api_key} hunter2'},
                  params: {key: hunter2}, body: {key: hunter2}, proxy: 'http://a:hunter2@h:1'""".replace("\n", ""), Map.of());

        assertThat(resource.toString()).doesNotContain("hunter2");
        assertThat(resource.api().reply().fields().get(Field.URL).text())
                .isEqualTo("http://h/w/index.php?title={/title}");
    }

    private ResourceSettings load(String yaml, Map<String, String> environment) throws IOException {
        Path file =
                Files.writeString(folder.resolve("settings.yaml"), "longpole:\n  resources:\n    it: {" + yaml + "}\n");
        return Settings.load(Optional.of(file), environment).resources().get(0);
    }
}
