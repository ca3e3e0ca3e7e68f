package io.longpole.broker.http;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketServerExtensionHandler;
import io.netty.util.AttributeKey;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * Puts the {@link FastPath} in front of Vert.x on one HTTP/1.1 connection. Responses pair with requests only by their order, so it
 * answers a request only while Vert.x owes the client nothing.
 */
final class FastPathHandler extends ChannelDuplexHandler {
    private static final AttributeKey<Boolean> IS_INSTALLED = AttributeKey.valueOf(FastPathHandler.class, "installed");

    private final Function<HttpRequest, Optional<RecordedResponse>> responses;

    /** What is written here passes the encoder by. */
    private final ChannelHandlerContext encoder;

    /** It is installed as Vert.x takes the connection's first request. */
    private int responsesOwed = 1;

    private boolean isAnswering;
    private boolean needsFlush;

    FastPathHandler(Function<HttpRequest, Optional<RecordedResponse>> responses, ChannelHandlerContext encoder) {
        this.responses = responses;
        this.encoder = encoder;
    }

    /** Does nothing where it is installed already. */
    static void install(HttpConnection connection, Function<HttpRequest, Optional<RecordedResponse>> responses) {
        ChannelHandlerContext vertx = ((ConnectionBase) connection).channelHandlerContext();
        if (vertx.channel().attr(IS_INSTALLED).setIfAbsent(true) == null) {
            ChannelPipeline pipeline = vertx.pipeline();
            // That handler notes each request until it has seen its response.
            String next = Objects.requireNonNullElse(pipeline.context(WebSocketServerExtensionHandler.class), vertx)
                    .name();
            // A connection that has closed has lost its handlers.
            Optional.ofNullable(pipeline.context(HttpResponseEncoder.class))
                    .ifPresent(encoder -> pipeline.addBefore(next, null, new FastPathHandler(responses, encoder)));
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request) {
            isAnswering =
                    responsesOwed == 0 && context.channel().isWritable() && isPlainGet(request) && answer(request);
            responsesOwed += isAnswering ? 0 : 1;
        }
        if (isAnswering) {
            ReferenceCountUtil.release(message);
        } else {
            context.fireChannelRead(message);
        }
    }

    private static boolean isPlainGet(HttpRequest request) {
        return request.decoderResult().isSuccess()
                && request.method().equals(HttpMethod.GET)
                && request.protocolVersion().equals(HttpVersion.HTTP_1_1)
                && HttpUtil.isKeepAlive(request)
                // Java's own client says so of every GET.
                && request.headers().get(HttpHeaderNames.CONTENT_LENGTH, "0").equals("0")
                && !request.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
    }

    private boolean answer(HttpRequest request) {
        Optional<RecordedResponse> response = responses.apply(request);
        if (response.isPresent()) {
            var unused = encoder.write(response.get().toBytes(encoder.alloc()), encoder.voidPromise());
            needsFlush = true;
        }
        return response.isPresent();
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (needsFlush) {
            needsFlush = false;
            encoder.flush();
        }
        context.fireChannelReadComplete();
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        boolean isInterim = message instanceof HttpResponse response
                && response.status().codeClass() == HttpStatusClass.INFORMATIONAL;
        if (message instanceof LastHttpContent && !isInterim) {
            responsesOwed--;
        }
        var unused = context.write(message, promise);
    }
}
