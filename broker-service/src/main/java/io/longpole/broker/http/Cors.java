package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.NO_CONTENT;

import io.longpole.input.settings.SearchSettings;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.util.List;

/** Lets the scripts of other sites read replies, though never with the browser's own cookies or passwords. */
@Singleton
class Cors {
    private final List<String> origins;

    Cors(Settings settings) {
        this.origins = settings.search().corsOrigins();
    }

    /** Adds the headers that the call's origin is due, and ends the call if it only asks what is allowed. */
    boolean answersPreflight(HttpCall call) {
        boolean isAllowed = !origins.isEmpty() && allow(call);
        if (!call.request().method().equals(HttpMethod.OPTIONS)
                || call.sent(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD).isEmpty()) {
            return false;
        }
        if (!isAllowed) {
            throw new Refusal(FORBIDDEN, "this origin is not in longpole.search.cors-origins");
        }
        call.request().resume();
        call.status(NO_CONTENT)
                .header(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, POST")
                .header(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, call.sent(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS))
                .header(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "3600")
                .end();
        return true;
    }

    private boolean allow(HttpCall call) {
        String origin =
                origins.contains(SearchSettings.ANY_ORIGIN) ? SearchSettings.ANY_ORIGIN : call.sent(HttpHeaders.ORIGIN);
        call.vary("Origin");
        if (!origins.contains(origin)) {
            return false;
        }
        call.header(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                .header(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "Cache-Status, Retry-After");
        return true;
    }
}
