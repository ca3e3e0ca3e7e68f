package io.longpole.broker.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One connection, on which /hot has a recorded response. What the handler passes on is answered by hand. */
class FastPathHandlerTest {
    private static final String HOT = "GET /hot HTTP/1.1\r\nX-Key: right\r\n\r\n";
    private static final String RECORDED = "HTTP/1.1 200 OK\r\ncontent-length: 3\r\n\r\nhot";

    private final EmbeddedChannel channel = new EmbeddedChannel(new HttpResponseEncoder(), new HttpRequestDecoder());

    @BeforeEach
    void installAndAnswerTheFirstRequest() {
        var recorded = new RecordedResponse(
                List.of(Map.entry("x-key", "right"), Map.entry("origin", "")),
                MultiMap.caseInsensitiveMultiMap().add("content-length", "3"),
                Buffer.buffer("hot"));
        channel.pipeline()
                .addLast(new FastPathHandler(
                        request -> Optional.of(recorded)
                                .filter(response -> request.uri().equals("/hot") && response.suits(request.headers())),
                        channel.pipeline().context(HttpResponseEncoder.class)));
        respond(HttpResponseStatus.NO_CONTENT);
        sent();
    }

    @Test
    void aRepeatedRequestIsAnsweredAndGoesNoFurther() {
        receive(HOT + HOT.replace("X-Key", "Content-Length: 0\r\nx-key"));

        assertThat(sent()).isEqualTo(RECORDED + RECORDED);
        assertThat(channel.inboundMessages()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /cold HTTP/1.1\r\nX-Key: right\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: wrong\r\n\r\n",
                "GET /hot HTTP/1.1\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nX-Key: right\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nOrigin: https://a.example\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nConnection: close\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nContent-Length: 1\r\n\r\nx",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
                "GET /hot HTTP/1.1\r\nX-Key: right\r\nbroken\r\n\r\n",
                "GET /hot HTTP/1.0\r\nX-Key: right\r\nConnection: keep-alive\r\n\r\n",
                "HEAD /hot HTTP/1.1\r\nX-Key: right\r\n\r\n"
            })
    void anyOtherRequestIsPassedOn(String request) {
        receive(request);

        assertThat(sent()).isEmpty();
        assertThat(passedOn()).isEqualTo(1);
    }

    @Test
    void noRequestOvertakesOneThatIsStillOwedItsResponse() {
        receive("POST /slow HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 0\r\n\r\n");
        respond(HttpResponseStatus.CONTINUE);
        receive(HOT);
        respond(HttpResponseStatus.NO_CONTENT);
        receive(HOT);
        assertThat(passedOn()).isEqualTo(3);

        respond(HttpResponseStatus.NO_CONTENT);
        respond(HttpResponseStatus.NO_CONTENT);
        assertThat(sent()).doesNotContain("hot");
        receive(HOT);

        assertThat(sent()).isEqualTo(RECORDED);
    }

    @Test
    void aClientThatDoesNotReadIsLeftToTheServersBackPressure() {
        channel.unsafe().outboundBuffer().setUserDefinedWritability(1, false);

        receive(HOT);

        assertThat(passedOn()).isEqualTo(1);
    }

    private void receive(String bytes) {
        channel.writeInbound(Unpooled.copiedBuffer(bytes, UTF_8));
    }

    private void respond(HttpResponseStatus status) {
        channel.writeOutbound(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status));
    }

    private long passedOn() {
        return channel.inboundMessages().stream()
                .filter(HttpRequest.class::isInstance)
                .count();
    }

    private String sent() {
        var text = new StringBuilder();
        for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
            text.append(part.toString(UTF_8));
            part.release();
        }
        return text.toString();
    }
}
