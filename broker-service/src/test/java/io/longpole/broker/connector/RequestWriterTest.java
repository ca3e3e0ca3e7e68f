package io.longpole.broker.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestWriterTest {
    private static final String JSON = "type: json, results: /, fields: {url: '{/u}'}, ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            type: searxng, url: 'http://h'                                | "" | http://h/search?format=json&pageno=1&q=kite
            type: searxng, url: 'http://h'                                | 0  | http://h/search?format=json&pageno=1&q=kite&safesearch=0
            type: brave, api-key: k, url: 'http://h'                      | "" | http://h/res/v1/web/search?count=20&offset=0&q=kite&text_decorations=false
            JSON url: 'http://h/?safe={safesearch}&q={query}'             | "" | http://h/?q=kite
            JSON url: 'http://h/?safe={safesearch}&q={query}'             | 2  | http://h/?safe=2&q=kite
            JSON url: 'http://h/{safesearch}/{query}'                     | "" | http://h/1/kite
            JSON url: 'http://h/', params: {q: '{query} {safesearch}'}    | "" | http://h/?q=kite%20
            """)
    void safeSearchIsNeverTurnedOffUnasked(String settings, String level, String url) {
        assertThat(write(settings.replace("JSON", JSON), "", level).url()).isEqualTo(url);
    }

    @ParameterizedTest
    @CsvSource({
        "zh-Hant, zh-TW",
        "zh-Hans, zh-CN",
        "zh-Hant-HK, zh-HK",
        "es-419, es",
        "sr-Latn-RS, sr-RS",
        "de-CH-1996, de-CH",
        "de-CH, de-CH",
        "fil, fil"
    })
    void searxngIsSentTheNearestTagThatItTakes(String language, String sent) {
        assertThat(URI.create(write("type: searxng, url: 'http://h'", language, "")
                                .url())
                        .getQuery())
                .contains("&language=" + sent + "&");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            opensearch  | url: '{/_source/file/url}', title: '{/_id}', content: '{/highlight/text/0}' | "_source":["file.url"]
            opensearch  | url: '{/_source/links/0/href}', title: '{/_source/a or /_source/b}', content: ~ | "_source":["links","a","b"]
            meilisearch | url: '{/u}', title: ~, content: '{/_formatted/body}'                        | "attributesToRetrieve":["u","body"]
            solr        | url: '{/id}', title: '{/name/0}', content: ~                                | fl=id%2Cname&
            typesense   | url: '{/document/u}', title: '{/document/t}', content: ~                    | include_fields=u%2Ct&
            """)
    void anEngineIsAskedForTheMappedFieldsAlone(String type, String fields, String sent) {
        assertThat(textOf(engine(type, fields))).contains(sent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            solr       | url: '{/id}', title: '{/a,b}'                              | fl=
            opensearch | url: '{/_source/u*}'                                       | _source
            typesense  | url: '{/document/u}', content: '{/highlight/body/snippet}' | include_fields
            """)
    void whereTheNamesAreInDoubtWholeDocumentsAreAskedFor(String type, String fields, String unsent) {
        assertThat(textOf(engine(type, fields))).contains("kite").doesNotContain(unsent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type: solr, url: 'http://h', results: /grouped/site/groups              | fl=
            type: opensearch, url: 'http://h', path: /_search/template              | _source
            type: mediawiki, url: 'http://h', params: {srwhat: text}                | generator
            type: mediawiki, url: 'http://h/api.php?srnamespace=12'                 | generator
            type: solr, url: 'http://h', params: {bq: 'title_{language}:{query}'}   | bq=
            """)
    void aTypeAddsNothingThatTheUsersOwnSettingsWouldMakeWrong(String settings, String unsent) {
        assertThat(textOf(write(settings, "", ""))).contains("kite").doesNotContain(unsent);
    }

    private static HttpRequest engine(String type, String fields) {
        return write(
                "type: %s, url: 'http://h', params: {query_by: t}, fields: {%s, thumbnail: ~, published: ~}"
                        .formatted(type, fields),
                "",
                "");
    }

    private static String textOf(HttpRequest request) {
        return request.url() + request.body().map(Object::toString).orElse("");
    }

    private static HttpRequest write(String settings, String language, String safeSearch) {
        return new RequestWriter(Samples.resource(settings).api(), List.of())
                .write(new UpstreamQuery("kite", 1, language, safeSearch, "", Filters.NONE, Map.of()));
    }
}
