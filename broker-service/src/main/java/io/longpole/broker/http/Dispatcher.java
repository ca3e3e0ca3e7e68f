package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_URI_TOO_LONG;

import io.longpole.broker.http.ApiKeys.KeyedPath;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Takes each request through the checks that all endpoints share, and hands it to its front. */
@Singleton
class Dispatcher {
    private static final int MAX_URL_BYTES = 64 << 10;
    private static final int MAX_PATH_BYTES = 2 << 10;

    private final Cors cors;
    private final ApiKeys keys;
    private final FastPath fastPath;
    private final Map<Endpoint, Target> targets = new EnumMap<>(Endpoint.class);

    private record Target(Front front, Consumer<HttpCall> handler) {}

    Dispatcher(Cors cors, ApiKeys keys, FastPath fastPath, Instance<Front> fronts) {
        this.cors = cors;
        this.keys = keys;
        this.fastPath = fastPath;
        fronts.forEach(front ->
                front.handlers().forEach((endpoint, handler) -> targets.put(endpoint, new Target(front, handler))));
    }

    void install(@Observes Router router) {
        // Ahead of the framework's limit on bodies, which refuses without saying why.
        router.route().order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT - 1).handler(this::receive);
    }

    private void receive(RoutingContext routing) {
        fastPath.watch(routing.request());
        // The framework takes time by the square of a path's length to normalise it.
        if (Objects.requireNonNullElse(routing.request().path(), "").length() > MAX_PATH_BYTES) {
            new HttpCall(routing.request(), KeyedPath.of("")).refuse(REQUEST_URI_TOO_LONG, "the path is over 2 KB");
            return;
        }
        KeyedPath path;
        try {
            path = KeyedPath.of(routing.normalizedPath());
        } catch (IllegalArgumentException e) {
            // The framework would log this as its own failure.
            new HttpCall(routing.request(), KeyedPath.of("")).refuse(BAD_REQUEST, "the path has a bad % escape");
            return;
        }
        Optional<Endpoint> endpoint = Endpoint.of(path.rest());
        if (endpoint.isEmpty() && path.key().isEmpty()) {
            routing.next();
            return;
        }
        // Names the request in traces.
        endpoint.ifPresent(known -> routing.request().routed(known.path));
        var call = new HttpCall(routing.request(), path);
        call.attempt(() -> {
            endpoint.ifPresent(known -> targetOf(known).front().prepare(call));
            if (!cors.answersPreflight(call)) {
                serve(call, endpoint.orElseThrow(() -> new Refusal(NOT_FOUND, "there is no such route")));
            }
        });
    }

    private void serve(HttpCall call, Endpoint endpoint) {
        check(call, endpoint);
        Consumer<HttpCall> handler = targetOf(endpoint).handler();
        // Some of Tavily's clients have their key only in the body.
        boolean awaitsKey = endpoint == Endpoint.TAVILY;
        if (endpoint.needsKey() && !awaitsKey) {
            call.admitAs(keys.check(call, "", endpoint));
        }
        if (endpoint.takesJson()) {
            call.readBody(body -> {
                if (awaitsKey) {
                    call.admitAs(keys.check(call, JsonBody.memberOf(body, "api_key"), endpoint));
                }
                call.takeJson(JsonBody.parse(body));
                handler.accept(call);
            });
        } else if (endpoint.isLacking()) {
            handler.accept(call);
        } else {
            call.readForm(() -> handler.accept(call));
        }
    }

    private void check(HttpCall call, Endpoint endpoint) {
        HttpServerRequest request = call.request();
        if (request.uri().length() > MAX_URL_BYTES) {
            throw new Refusal(REQUEST_URI_TOO_LONG, "the URL is over 64 KB");
        }
        if (!endpoint.takes(request.method().name())) {
            call.header("Allow", endpoint.methods);
            throw new Refusal(METHOD_NOT_ALLOWED, "this route takes " + endpoint.methods);
        }
    }

    private Target targetOf(Endpoint endpoint) {
        return Objects.requireNonNull(targets.get(endpoint));
    }
}
