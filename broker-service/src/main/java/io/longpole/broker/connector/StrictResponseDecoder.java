package io.longpole.broker.connector;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.CombinedChannelDuplexHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets exactly one final response through for each request on a connection.
 *
 * <p>HTTP/1.1 pairs responses with requests only by their order, so whatever one exchange leaves behind would answer the
 * next. Vert.x takes every interim status but 100 and 103 for the response, and keeps bytes that follow a response. Here
 * all interim responses are skipped, and a connection is used again only after a 200 with a body that nothing followed. A server that
 * answers twice mostly does so after an error, as when a time limit fires and its handler then finishes.
 */
final class StrictResponseDecoder extends HttpResponseDecoder {
    private static final int MAX_INTERIM_RESPONSES = 100;
    private static final int SWITCHING_PROTOCOLS = 101;

    private boolean isResponseDue;
    private boolean hasBody;
    private int interimResponses;
    private @Nullable HttpResponse response;

    private StrictResponseDecoder(int maxHeaderBytes) {
        super(new HttpDecoderConfig().setMaxHeaderSize(maxHeaderBytes));
    }

    /** Takes the place of the decoder of a connection that has sent nothing yet. */
    static void install(HttpConnection connection, int maxHeaderBytes) {
        var decoder = new StrictResponseDecoder(maxHeaderBytes);
        var encoder = new HttpRequestEncoder() {
            @Override
            protected void encodeInitialLine(ByteBuf bytes, HttpRequest request) throws Exception {
                decoder.isResponseDue = true;
                decoder.interimResponses = 0;
                super.encodeInitialLine(bytes, request);
            }
        };
        ChannelPipeline pipeline = ((ConnectionBase) connection).channel().pipeline();
        pipeline.replace("codec", "codec", new CombinedChannelDuplexHandler<>(decoder, encoder));
    }

    @Override
    protected void decode(ChannelHandlerContext channel, ByteBuf bytes, List<Object> messages) throws Exception {
        if (!isResponseDue) {
            bytes.skipBytes(bytes.readableBytes());
            var unused = channel.close();
            return;
        }
        super.decode(channel, bytes, messages);
        for (Iterator<Object> decoded = messages.iterator(); decoded.hasNext(); ) {
            var message = (HttpObject) decoded.next();
            if (!passes(message, bytes, channel)) {
                decoded.remove();
                ReferenceCountUtil.release(message);
            }
        }
    }

    private boolean passes(HttpObject message, ByteBuf unread, ChannelHandlerContext channel) {
        if (message instanceof HttpResponse head) {
            response = head;
            hasBody = false;
        }
        hasBody |= message instanceof HttpContent part && part.content().isReadable();
        HttpResponse current = response;
        if (current == null || message.decoderResult().isFailure()) {
            // Vert.x fails the call, which closes the connection.
            return true;
        }
        int status = current.status().code();
        if (status / 100 == 1) {
            // We never ask for another protocol, and could not read it.
            if (message instanceof HttpResponse
                    && (status == SWITCHING_PROTOCOLS || ++interimResponses > MAX_INTERIM_RESPONSES)) {
                isResponseDue = false;
                var unused = channel.close();
            }
            return false;
        }
        if (message instanceof LastHttpContent) {
            isResponseDue = false;
            if (status != 200 || !hasBody || unread.isReadable()) {
                // Vert.x reads this header at the response's end, before it hands the connection on.
                current.headers().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
                unread.skipBytes(unread.readableBytes());
            }
        }
        return true;
    }
}
