package io.longpole.broker.front.mcp;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.http.HttpCall;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One message of a client. Up to 2025-11-25 a client begins with {@code initialize}. From 2026-07-28 each request instead says
 * its version in {@code _meta}, and repeats that and its method in headers.
 */
record RpcMessage(HttpCall call) {
    static final String CURRENT_VERSION = "2026-07-28";

    /** Those with a handshake, the newest first. */
    static final List<String> EARLIER_VERSIONS = List.of("2025-11-25", "2025-06-18", "2025-03-26");

    static final String META = "io.modelcontextprotocol/";

    private static final String VERSION_HEADER = "MCP-Protocol-Version";
    private static final Pattern ENCODED_HEADER = Pattern.compile("=\\?base64\\?(.*)\\?=");

    static ObjectNode replyTo(JsonNode request) {
        ObjectNode reply = JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0");
        return reply.set("id", isId(request.path("id")) ? request.get("id") : reply.nullNode());
    }

    private static boolean isId(JsonNode id) {
        return id.isTextual() || id.isNumber();
    }

    static ArrayNode allVersions() {
        ArrayNode versions = JsonNodeFactory.instance.arrayNode().add(CURRENT_VERSION);
        EARLIER_VERSIONS.forEach(versions::add);
        return versions;
    }

    String method() {
        return call.json().path("method").asText("");
    }

    JsonNode params() {
        return call.json().path("params");
    }

    /** A notification, or the answer to a request of the server's, needs none. */
    boolean needsReply() {
        return call.json().has("id") && call.json().has("method");
    }

    boolean isCurrent() {
        return call.sent(VERSION_HEADER).equals(CURRENT_VERSION)
                || !meta("protocolVersion").isMissingNode();
    }

    /** What is wrong with the message or its headers, whatever its method. */
    Optional<RpcError> fault() {
        JsonNode json = call.json();
        boolean isAnswer = json.has("result") || json.has("error");
        if (!json.path("jsonrpc").asText().equals("2.0")
                || (!isAnswer && !json.path("method").isTextual())
                || (needsReply() && !isId(json.get("id")))) {
            return refusal(RpcError.INVALID_REQUEST, "the body must be one message of JSON-RPC 2.0");
        }
        String version = call.sent(VERSION_HEADER);
        if (!isCurrent()) {
            return version.isEmpty() || EARLIER_VERSIONS.contains(version) || method().equals("initialize")
                    ? Optional.empty()
                    : unsupported(version);
        }
        return needsReply() ? faultInCurrent(version) : Optional.empty();
    }

    private Optional<RpcError> faultInCurrent(String version) {
        if (method().equals("initialize")) {
            return Optional.empty();
        }
        if (!meta("protocolVersion").isTextual() || !meta("clientCapabilities").isObject()) {
            return refusal(
                    RpcError.INVALID_PARAMS,
                    "params._meta must have " + META + "protocolVersion and " + META + "clientCapabilities");
        }
        if (!meta("protocolVersion").textValue().equals(version)) {
            return refusal(RpcError.HEADER_MISMATCH, VERSION_HEADER + " must be the version in params._meta");
        }
        if (!version.equals(CURRENT_VERSION)) {
            return unsupported(version);
        }
        if (!call.sent("Mcp-Method").equals(method())) {
            return refusal(RpcError.HEADER_MISMATCH, "Mcp-Method must be the method in the body");
        }
        return method().equals("tools/call")
                        && !decoded(call.sent("Mcp-Name"))
                                .equals(params().path("name").asText())
                ? refusal(RpcError.HEADER_MISMATCH, "Mcp-Name must be the name in the body")
                : Optional.empty();
    }

    private JsonNode meta(String name) {
        return params().path("_meta").path(META + name);
    }

    private static String decoded(String header) {
        Matcher encoded = ENCODED_HEADER.matcher(header);
        try {
            return encoded.matches() ? new String(Base64.getDecoder().decode(encoded.group(1)), UTF_8) : header;
        } catch (IllegalArgumentException e) {
            return header;
        }
    }

    private static Optional<RpcError> unsupported(String version) {
        ObjectNode data =
                JsonNodeFactory.instance.objectNode().put("requested", version).set("supported", allVersions());
        return Optional.of(new RpcError(
                BAD_REQUEST,
                RpcError.UNSUPPORTED_VERSION,
                "that protocol version is not supported",
                Optional.of(data)));
    }

    private static Optional<RpcError> refusal(int code, String message) {
        return Optional.of(new RpcError(BAD_REQUEST, code, message));
    }
}
