package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.CallException.Kind;
import io.longpole.engine.upstream.Page;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResponseClassifierTest {
    private static final String NOW = "Fri, 01 Mar 2024 10:00:00 GMT";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            429 | Retry-After: 120                                                                         | RATE_LIMITED  | 120
            429 | Retry-After: Fri, 01 Mar 2024 10:00:30 GMT                                               | RATE_LIMITED  | 30
            429 | Retry-After: Friday, 01-Mar-24 09:00:00 GMT                                              | RATE_LIMITED  | 0
            429 | Retry-After: 99999999999999999999                                                        | RATE_LIMITED  | 999999999
            429 | Retry-After: soon                                                                        | RATE_LIMITED  |
            429 | X-RateLimit-Reset: 1, 1000000                                                            | RATE_LIMITED  | 1
            429 | X-RateLimit-Reset: 1, 1000000; X-RateLimit-Remaining: 0, 1500                            | RATE_LIMITED  | 1
            429 | X-RateLimit-Reset: 1, 1000000; X-RateLimit-Remaining: 0, 0; X-RateLimit-Limit: 50, 0     | RATE_LIMITED  | 1
            429 | X-RateLimit-Reset: 1, 1000000; X-RateLimit-Remaining: 1, 0; X-RateLimit-Limit: 1, 2000   | OUT_OF_CREDIT | 1000000
            429 | RateLimit-Reset: 1709287245000                                                           | RATE_LIMITED  | 45
            403 | X-RateLimit-Reset: 1709287260; X-RateLimit-Remaining: 0                                  | RATE_LIMITED  | 60
            403 | X-RateLimit-Reset: 1709287260; X-RateLimit-Remaining: 9                                  | QUERY         |
            402 | X-RateLimit-Reset: 1                                                                     | OUT_OF_CREDIT |
            432 | Retry-After: 900                                                                         | OUT_OF_CREDIT | 900
            433 | Retry-After: -5                                                                          | OUT_OF_CREDIT |
            503 | Retry-After: 7                                                                           | INTERRUPTED   | 7
            500 | Retry-After: 7                                                                           | RESOURCE      | 7
            401 | Retry-After: 7                                                                           | RESOURCE      |
            206 | Retry-After: 7                                                                           | QUERY         |
            400 | Retry-After: 7                                                                           | QUERY         |
            406 | Retry-After: 7                                                                           | QUERY         |
            451 | Retry-After: 7                                                                           | QUERY         |
            """)
    void aStatusAndItsHeadersSayWhoseFailureItIsAndWhenToCallAgain(
            int status, String headers, Kind kind, Long seconds) {
        String[] all = Stream.of(("Date: " + NOW + "; " + headers).split("; "))
                .flatMap(header -> Stream.of(header.split(": ", 2)))
                .toArray(String[]::new);

        CallException failure = failureOf("", "q", status, "<html>", all);

        assertThat(failure.kind()).isEqualTo(kind);
        assertThat(failure).hasMessageStartingWith("HTTP " + status);
        assertThat(failure.retryAfter()).isEqualTo(Optional.ofNullable(seconds).map(Duration::ofSeconds));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                        | 400 | {"message": "Not enough credits"}              | OUT_OF_CREDIT
            ''                                                        | 429 | {"error": {"code": "insufficient_quota"}}      | OUT_OF_CREDIT
            ''                                                        | 400 | {"message": "Cannot parse 'no credits'"}       | QUERY
            ''                                                        | 200 | {"hits": [{"title": "no link"}]}               | QUERY
            ''                                                        | 200 | <html>Are you a robot?                         | QUERY
            forward-headers: [X-User]                                 | 401 | {}                                             | QUERY
            signs: {out-of-credit: [/code = 17]}                      | 400 | {"code": 17}                                   | OUT_OF_CREDIT
            signs: {limited: [/slow_down]}                            | 503 | {"slow_down": true}                            | RATE_LIMITED
            signs: {limited: [no /hits]}                              | 400 | {}                                             | QUERY
            signs: {error: [/error]}                                  | 200 | {"error": "disk"}                              | RESOURCE
            signs: {error: [/error]}                                  | 400 | {"error": "syntax"}                            | QUERY
            signs: {error: [status = 4xx and /error = closed]}        | 400 | {"error": "closed"}                            | RESOURCE
            signs: {error: [status = 4xx and no status = 400]}        | 404 | <html>                                         | RESOURCE
            signs: {refused: [/error/type = parse]}                   | 500 | {"error": {"type": "parse"}}                   | QUERY
            signs: {refused: [/error]}                                | 500 | {"error": {"type": "disk"}}                    | RESOURCE
            signs: {refused: [status = 500]}                          | 500 | ''                                             | QUERY
            signs: {partial: [/cut]}                                  | 200 | {"cut": 1, "hits": []}                         | QUERY
            signs: {empty: [no /hits]}                                | 503 | {}                                             | INTERRUPTED
            """)
    void aBodyIsTestedWhateverItsStatus(String settings, int status, String body, Kind kind) {
        assertThat(failureOf(settings, "q", status, body).kind()).isEqualTo(kind);
    }

    @Test
    void aQueryThatIsEchoedCannotPassForASpentQuota() {
        assertThat(failureOf("", "NOT enough credits", 400, "{\"message\": \"not enough credits\"}")
                        .kind())
                .isEqualTo(Kind.QUERY);
    }

    @Test
    void aConditionCanMakeAStatusAnEmptyAnswer() {
        assertThat(read("signs: {empty: [status = 404]}", "q", 404, "Not found").results())
                .isEmpty();
    }

    private static CallException failureOf(String settings, String query, int status, String body, String... headers) {
        return catchThrowableOfType(CallException.class, () -> read(settings, query, status, body, headers));
    }

    private static Page read(String settings, String query, int status, String body, String... headers) {
        ResourceSettings resource = Samples.resource("type: meilisearch, url: 'http://127.0.0.1', " + settings);
        return new ResponseClassifier(
                        resource.api().reply(), !resource.forwardedHeaders().isEmpty())
                .pageOf(Samples.reply(status, body.getBytes(UTF_8), headers), query);
    }
}
