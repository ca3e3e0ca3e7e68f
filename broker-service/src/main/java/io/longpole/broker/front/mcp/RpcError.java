package io.longpole.broker.front.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.http.Body;
import io.longpole.broker.http.HttpCall;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Optional;

/** An error of JSON-RPC, with the HTTP status that carries it. */
record RpcError(HttpResponseStatus status, int code, String message, Optional<JsonNode> data) {
    static final int PARSE_ERROR = -32700;
    static final int INVALID_REQUEST = -32600;
    static final int METHOD_NOT_FOUND = -32601;
    static final int INVALID_PARAMS = -32602;
    static final int INTERNAL_ERROR = -32603;
    static final int HEADER_MISMATCH = -32020;
    static final int UNSUPPORTED_VERSION = -32022;

    RpcError(HttpResponseStatus status, int code, String message) {
        this(status, code, message, Optional.empty());
    }

    void sendTo(HttpCall call) {
        ObjectNode reply = RpcMessage.replyTo(call.json());
        ObjectNode error = reply.putObject("error").put("code", code).put("message", message);
        data.ifPresent(known -> error.set("data", known));
        call.status(status).send(Body.json(reply));
    }
}
