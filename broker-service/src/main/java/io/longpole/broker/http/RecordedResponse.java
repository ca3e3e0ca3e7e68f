package io.longpole.broker.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.internal.ConstantTimeUtils;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Map;

/** A 200 as it was sent, and the request headers on which it depended. Immutable. */
final class RecordedResponse {
    private final List<Map.Entry<CharSequence, String>> conditions;
    private final byte[] head;
    private final ByteBuf body;

    /** @param conditions each request header that was read, with the value that {@link HttpCall#sent} gave */
    @SuppressWarnings("deprecation") // Vert.x 4 has no other view of a buffer's memory.
    RecordedResponse(List<Map.Entry<CharSequence, String>> conditions, MultiMap headers, Buffer body) {
        var text = new StringBuilder("HTTP/1.1 200 OK\r\n");
        headers.forEach(
                (name, value) -> text.append(name).append(": ").append(value).append("\r\n"));
        this.conditions = conditions;
        this.head = text.append("\r\n").toString().getBytes(ISO_8859_1);
        this.body = body.getByteBuf();
    }

    boolean suits(HttpHeaders request) {
        for (Map.Entry<CharSequence, String> condition : conditions) {
            CharSequence name = condition.getKey();
            String value = request.contains(name) ? String.join(",", request.getAll(name)) : "";
            // The value may be an API key.
            if (ConstantTimeUtils.equalsConstantTime(value, condition.getValue()) == 0) {
                return false;
            }
        }
        return true;
    }

    ByteBuf toBytes(ByteBufAllocator allocator) {
        return allocator
                .ioBuffer(head.length + body.readableBytes())
                .writeBytes(head)
                .writeBytes(body, body.readerIndex(), body.readableBytes());
    }
}
