package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.broker.front.searxng.FilterParameters;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.service.Form;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each type is sent of a search's filters. */
class FiltersInRequestsTest {
    private static final String JSON = "type: json, results: /, fields: {url: '{/u}'}, ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '¦', textBlock = """
            type: tavily, api-key: k | include_domains=a.example,b.example/x&exclude_domains=c.example&country=cz | "include_domains":["a.example","b.example"],"exclude_domains":["c.example"],"country":"czech republic"
            type: tavily, api-key: k | after=2024-03-01&before=2024-03-31 | "start_date":"2024-03-01","end_date":"2024-03-31","include_published_date":true
            type: brave, api-key: k  | before=2024-03-31&country=de       | country=DE&freshness=1900-01-01to2024-03-31&offset=0&q=kite&
            type: brave, api-key: k  | include_domains=a.example,b.example&exclude_domains=c.example | &q=kite (site:a.example OR site:b.example) -site:c.example&
            type: brave, api-key: k  | include_domains=a.x,b.x,c.x,d.x,e.x,f.x&country=IS | ?count=20&offset=0&q=kite&
            type: solr, url: 'http://h', date-field: d, params: {fq: 'a:1'} | after=2024-03-01 | &fq=a:1&fq=d:[2024-03-01T00:00:00Z TO *]&
            type: meilisearch, url: 'http://h', date-field: d, body: {filter: a = 1 OR a = 2} | before=1970-01-01 | "filter":["a = 1 OR a = 2","d <= 86399"]
            type: typesense, url: 'http://h', date-field: d, params: {query_by: t, filter_by: 'a:1'} | after=1970-01-02 | filter_by=(a:1) && (d:>=86400)&
            JSON url: 'http://h/?q={query}&c={country:lower}&from={after:MM/dd/yyyy}' | country=uk&after=2024-03-01 | ?q=kite&c=gb&from=03/01/2024
            JSON url: 'http://h/', body: {q: '{query}', in: '{domains}'} | exclude_domains=a.example | "in":["-a.example"]
            """)
    void aTypeIsSentTheFiltersThatItsBackEndHas(String settings, String parameters, String sent) {
        assertThat(write(settings, parameters)).contains(sent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '¦', textBlock = """
            solr      | fq: 't:a AND b:{filter.b}'                    | x" OR t:* ${p}\\ | fq=t:a AND b:"x\\" OR t:* $\\{p}\\u005c"&
            solr      | fq: 't:a AND b:"{filter.b}"'                  | x"y              | fq=t:a AND b:"x\\"y"&
            solr      | fq: 't:a AND b:{filter.b}'                    |                  | fq=t:a&
            solr      | fq: 'p:[{filter.b} TO *] AND t:"a AND c"'     |                  | fq=t:"a AND c"&
            solr      | fq: ['t:a', '(b:{filter.b} OR c:{filter.b})'] | x                | fq=t:a&fq=(b:"x" OR c:"x")&
            solr      | fq: '{{!term f=b}}{filter.b}'                 | a "b"            | fq={!term f=b}a "b"&
            typesense | filter_by: 't:=a && b:={filter.b}'            | x && (y)         | filter_by=t:=a && b:=`x && (y)`&
            typesense | filter_by: 't:=a && p:>={filter.b}'           | 9.5              | filter_by=t:=a && p:>=9.5&
            solr      | fq: 't:a AND(b:{filter.b})'                   |                  | fq=t:a&
            openalex  | filter: 'is_oa:true,type:{filter.b}'          |                  | filter=is_oa:true&
            typesense | filter_by: 'b:={filter.b} && t:=a'            |                  | filter_by=t:=a&
            """)
    void aValueIsOneLiteralAndItsAbsenceKeepsTheFixedFilter(String type, String param, String value, String sent) {
        String settings = "type: %s, url: 'http://h', params: {query_by: t, %s}".formatted(type, param);

        assertThat(write(settings, value == null ? "" : "filter.b=" + URLEncoder.encode(value, UTF_8)))
                .contains(sent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '¦', textBlock = """
            type: solr, url: 'http://h?fq=t%3Aa+AND+b%3A%22{filter.b}%22' | filter.b=x%22 | fq=t:a AND b:"x\\""&
            type: solr, url: 'http://h?fq=b:{filter.b}', params: {fq: 't:a'} | filter.b=x | fq=t:a&fq=b:"x"&
            type: tavily, api-key: k, page-size: 50                       | ¦¦            | "max_results":20
            JSON url: 'http://h/', body: {q: '{query}', f: [{nested: {path: p, query: {term: {b: {value: '{filter.b}', boost: 2}}}}}]} | ¦¦ | /{"q":"kite"}
            JSON url: 'http://h/?team={filter.b}&q={query}'               | ¦¦            | http://h/?q=kite
            JSON url: 'http://h/', params: {q: '{query} team:{filter.b} x'} | ¦¦          | ?q=kite x
            JSON url: 'http://h/', body: {q: '{query}', f: [{t: a}, {term: {b: '{filter.b}'}}], g: {}} | ¦¦ | {"q":"kite","f":[{"t":"a"}],"g":{}}
            JSON url: 'http://h/?q={query}&s={filter.b}', values: {filter.b: {cheap: price asc}} | filter.b=Cheap | &s=price asc
            """)
    void aDeclaredFilterCanStandAnywhereInARequest(String settings, String parameters, String sent) {
        assertThat(write(settings, parameters)).contains(sent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '¦', textBlock = """
            type: typesense, url: 'http://h', params: {query_by: t, filter_by: 'b:={filter.b}'} | filter.b=a%60 | filter.b: Typesense takes no value with a backtick
            type: openalex, params: {filter: 'type:{filter.b}'} | filter.b=a%7Cb | filter.b: this resource takes no value with
            type: solr, url: 'http://h', params: {fq: 'p:[{filter.b} TO {filter.c}]'}           | filter.b=1    | filter.b needs filter.c
            """)
    void aFilterThatCannotBeSentFailsTheCall(String settings, String parameters, String reason) {
        assertThatThrownBy(() -> write(settings, parameters))
                .isInstanceOf(CallException.class)
                .hasMessageStartingWith(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '¦', textBlock = """
            type: solr, url: 'http://h', params: {fq: '+t:a +b:{filter.b}'}                   | join it to the fixed ones with AND
            type: solr, url: 'http://h', params: {fq: '{{!lucene v={filter.b}}}'}             | among Solr's local parameters
            type: meilisearch, url: 'http://h', body: {filter: 'p = 1 OR b = {filter.b}'}     | join it to the fixed ones with AND
            type: meilisearch, url: 'http://h', body: {filter: '(p = 1 AND b = {filter.b})'}  | outside all parentheses
            JSON url: 'http://h/?q={query}', params: {f: 't:a AND b:{filter.b}'}              | name its language under filter-syntax
            type: meilisearch, url: 'http://h', body: {filter: 'v IN [public, {filter.b}]'}   | outside all parentheses and lists
            type: meilisearch, url: 'http://h', body: {filter: '(t = a AND d > {after:epoch})'} | outside all parentheses
            type: solr, url: 'http://h', body: {filter: '+t:a +b:{filter.b}'}                 | join it to the fixed ones with AND
            type: typesense, url: 'http://h?filter_by=t:a', params: {query_by: t}, date-field: d | write it under params
            JSON url: 'http://h/{filter.b}/?q={query}'                                        | only after the ?
            JSON url: 'http://h/?q={query}', date-field: d                                    | write {after} and {before}
            JSON url: 'http://h/?q={query}', page-text: true                                  | map fields.text
            JSON url: 'http://h/?q={query}', snippet: 'a", b'                                 | the name of a field
            """)
    void settingsInWhichAFilterCouldGoWrongAreRefused(String settings, String advice) {
        assertThatThrownBy(() -> write(settings, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(advice);
    }

    /** The request's URL, decoded, and its body. */
    static String write(String settings, String parameters) {
        ResourceSettings resource = Samples.resource(settings.replace("JSON", JSON));
        Filters filters = FilterParameters.read(Form.of(parameters), Set.of(), List.of(resource));
        HttpRequest request = new RequestWriter(resource.api(), List.of())
                .write(new UpstreamQuery("kite", 1, "", "", "", filters, Map.of()).sentTo(resource, Instant.now()));
        return URLDecoder.decode(request.url(), UTF_8)
                + request.body().map(Object::toString).orElse("");
    }
}
