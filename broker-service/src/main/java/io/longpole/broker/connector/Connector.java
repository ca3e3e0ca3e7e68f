package io.longpole.broker.connector;

import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.store.EntryHeader;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;

/** Asks one resource and maps its answer. It makes one attempt, and knows nothing of limits or caching. */
public final class Connector {
    private final HttpConnector http;
    private final ResultMapper mapper;
    private final String fingerprint;

    public Connector(ResourceSettings settings, Vertx vertx) {
        this.http = new HttpConnector(settings, vertx);
        this.mapper = new ResultMapper(settings.api());
        // Every mock service gives the same results, so brokers that each have their own still share entries.
        this.fingerprint = settings.mock().isPresent() ? "mock" : fingerprintOf(settings.api());
    }

    /** The future ends within the timeout, and fails only with a {@link CallException}. */
    public Future<Page> call(Question question, Duration timeout) {
        return http.get(question, timeout).map(reply -> new Page(mapper.map(reply), "", Duration.ZERO));
    }

    /** Ties an entry to the settings that shaped it: after a change to them, the old entries are misses. */
    public String fingerprint() {
        return fingerprint;
    }

    /** Stored entries carry this, so the text must stay the same from release to release for the same settings. */
    static String fingerprintOf(ResourceApi api) {
        var text = new StringBuilder(api.url().text()).append('\n').append(api.results());
        api.fields()
                .forEach((field, template) ->
                        text.append('\n').append(field.key()).append('=').append(template.text()));
        return EntryHeader.fingerprintOf(text.toString());
    }
}
