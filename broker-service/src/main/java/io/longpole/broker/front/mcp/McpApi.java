package io.longpole.broker.front.mcp;

import static io.netty.handler.codec.http.HttpResponseStatus.ACCEPTED;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.http.Body;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.broker.http.JsonBody;
import io.longpole.broker.http.Refusal;
import io.longpole.broker.http.SearchRunner;
import io.longpole.engine.request.SearchRequest;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.SearchSettings;
import io.longpole.input.settings.Settings;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Serves one tool, {@code search}. Each POST gets a plain JSON reply and nothing is kept between two, so any broker can take any
 * of a client's requests.
 */
@Singleton
class McpApi implements Front {
    /** The tool changes only with the settings. */
    private static final int LIST_TTL_MILLIS = 60_000;

    private static final Pattern LOOPBACK_ORIGIN =
            Pattern.compile("https?://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d{1,5})?");

    private final SearchTool tool;
    private final SearchRunner runner;
    private final List<String> origins;
    private final ObjectNode serverInfo;

    McpApi(
            SearchTool tool,
            SearchRunner runner,
            Settings settings,
            @ConfigProperty(name = "quarkus.application.version") String version) {
        this.tool = tool;
        this.runner = runner;
        this.origins = settings.search().corsOrigins();
        this.serverInfo =
                newObject().put("name", "longpole").put("title", "Longpole").put("version", version);
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(Endpoint.MCP, this::serve);
    }

    /** A page whose host has been made to resolve to this broker is of its own origin, so that is not enough. */
    @Override
    public void prepare(HttpCall call) {
        call.explainRefusalsWith(reason -> {
            int code = reason.equals(JsonBody.INVALID)
                    ? RpcError.PARSE_ERROR
                    : call.status() < 500 ? RpcError.INVALID_REQUEST : RpcError.INTERNAL_ERROR;
            new RpcError(HttpResponseStatus.valueOf(call.status()), code, reason).sendTo(call);
        });
        String origin = call.sent(HttpHeaders.ORIGIN);
        if (!origin.isEmpty()
                && !origins.contains(origin)
                && !origins.contains(SearchSettings.ANY_ORIGIN)
                && !LOOPBACK_ORIGIN.matcher(origin).matches()) {
            throw new Refusal(FORBIDDEN, "this origin is not in longpole.search.cors-origins");
        }
    }

    private void serve(HttpCall call) {
        var message = new RpcMessage(call);
        Optional<RpcError> fault = message.fault();
        if (fault.isPresent()) {
            fault.get().sendTo(call);
        } else if (!message.needsReply()) {
            call.status(ACCEPTED).end();
        } else if (message.method().equals("tools/call")) {
            callTool(message);
        } else {
            resultOf(message)
                    .ifPresentOrElse(
                            result -> call.send(replyTo(message, result)),
                            () -> new RpcError(
                                            message.isCurrent() ? NOT_FOUND : OK,
                                            RpcError.METHOD_NOT_FOUND,
                                            "this server has no such method")
                                    .sendTo(call));
        }
    }

    private Optional<ObjectNode> resultOf(RpcMessage message) {
        boolean isCurrent = message.isCurrent();
        return switch (message.method()) {
            case "initialize" -> isCurrent ? Optional.empty() : Optional.of(initialized(message));
            case "ping" -> isCurrent ? Optional.empty() : Optional.of(newObject());
            case "server/discover" ->
                isCurrent
                        ? Optional.of(cacheable(capabilities().set("supportedVersions", RpcMessage.allVersions())))
                        : Optional.empty();
            case "tools/list" -> {
                ObjectNode list = newObject();
                list.putArray("tools").add(tool.describeTo(message.call()));
                yield Optional.of(isCurrent ? cacheable(list) : list);
            }
            default -> Optional.empty();
        };
    }

    private ObjectNode initialized(RpcMessage message) {
        String wanted = message.params().path("protocolVersion").asText();
        return capabilities()
                .put(
                        "protocolVersion",
                        RpcMessage.EARLIER_VERSIONS.contains(wanted) ? wanted : RpcMessage.EARLIER_VERSIONS.get(0))
                .set("serverInfo", serverInfo);
    }

    /** Bad arguments are the tool's error, not the protocol's, so that the model reads why and can mend them. */
    private void callTool(RpcMessage message) {
        HttpCall call = message.call();
        if (!message.params().path("name").asText().equals(SearchTool.NAME)) {
            new RpcError(OK, RpcError.INVALID_PARAMS, "the only tool is " + SearchTool.NAME).sendTo(call);
            return;
        }
        SearchRequest search;
        try {
            search = tool.parse(call, message.params().path("arguments"));
        } catch (BadInputException e) {
            call.send(replyTo(message, ToolResult.error(String.valueOf(e.getMessage()))));
            return;
        }
        runner.run(call, search, reply -> call.sending(replyTo(message, ToolResult.of(reply))));
    }

    private Body replyTo(RpcMessage message, ObjectNode result) {
        if (message.isCurrent()) {
            result.put("resultType", "complete").putObject("_meta").set(RpcMessage.META + "serverInfo", serverInfo);
        }
        return Body.json(RpcMessage.replyTo(message.call().json()).set("result", result));
    }

    private static ObjectNode capabilities() {
        ObjectNode result = newObject();
        result.putObject("capabilities").putObject("tools");
        return result;
    }

    /** What a client is offered depends on its key. */
    private static ObjectNode cacheable(ObjectNode result) {
        return result.put("ttlMs", LIST_TTL_MILLIS).put("cacheScope", "private");
    }

    private static ObjectNode newObject() {
        return JsonNodeFactory.instance.objectNode();
    }
}
