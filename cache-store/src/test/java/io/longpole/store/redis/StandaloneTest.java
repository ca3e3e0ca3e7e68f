package io.longpole.store.redis;

import static io.longpole.store.TestRedisProcess.ADMIN_PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.longpole.store.TestRedisCertificate;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StandaloneTest extends ClientFixture {
    @AutoClose
    private final TestRedisGroup redis = TestRedisGroup.standalone();

    private final TestRedisProcess server = redis.servers().get(0);

    @Test
    void logsInAsAnAclUserOrWithAPasswordAloneOrFromTheUrl() {
        String login = "//longpole:" + URLEncoder.encode(TestRedisGroup.PASSWORD, UTF_8) + "@";
        Map<String, String> inUrl =
                Map.of("user", "", "password", "", "url", server.url().replace("//", login));

        assertThat(count(client(redis.settings()), "0")).isEqualTo(1);
        assertThat(count(client(redis.settingsWith(Map.of("user", "", "password", ADMIN_PASSWORD))), "0"))
                .isEqualTo(2);
        assertThat(count(client(redis.settingsWith(inUrl)), "0")).isEqualTo(3);
        assertThat(count(client(redis.settingsWith(Map.of("url", server.url() + "/2"))), "0"))
                .as("in another database")
                .isEqualTo(1);
    }

    @Test
    void aRefusedLoginIsNamedWithoutThePassword() {
        assertThatThrownBy(() -> count(client(redis.settingsWith(Map.of("password", "hunter2"))), "0"))
                .hasMessageContainingAll("127.0.0.1:" + server.port(), "WRONGPASS")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> count(client(redis.settingsWith(Map.of("user", "", "password", ""))), "0"))
                .hasMessageContaining("NOAUTH");
        try (var echoing = new TestRedisProcess(List.of("rename-command AUTH \"\""))) {
            assertThatThrownBy(() -> count(client(Map.of("url", echoing.url(), "password", "hunter2")), "0"))
                    .hasMessageContaining("unknown command")
                    .hasMessageNotContaining("hunter2");
        }
    }

    @Test
    void aCertificateMustComeFromAKnownAuthority() {
        assertThatThrownBy(() -> count(client(redis.settingsWith(Map.of("ca-file", ""))), "0"))
                .hasMessageContaining("certification path");
    }

    @Test
    void aCertificateMustNameTheHost() {
        var certificate = TestRedisCertificate.naming("dns:localhost");
        try (var named = new TestRedisProcess(certificate.settings())) {
            String authority = certificate.file().toString();
            String byName = named.url().replace("127.0.0.1", "localhost");

            assertThat(count(client(Map.of("url", byName, "ca-file", authority)), "0"))
                    .isEqualTo(1);
            assertThatThrownBy(() -> count(client(Map.of("url", named.url(), "ca-file", authority)), "0"))
                    .hasMessageContaining("No subject alternative names matching IP address");
        }
    }

    @Test
    void lookUpsOfOneTurnEachGetTheirOwnReplyOrError() {
        RedisClient client = client(redis.settings());
        server.ask(admin -> admin.hset(key("a"), "count", "1")
                + admin.hset(key("c"), "count", "3")
                + admin.set(key("b"), "no hash"));

        assertThat(inOneTurn(() ->
                        Stream.of("a", "c").map(tag -> lookUp(client, tag)).toList()))
                .containsExactly("[1]", "[3]");
        assertThat(inOneTurn(() ->
                        Stream.of("a", "b", "c").map(tag -> lookUp(client, tag)).toList()))
                .satisfiesExactly(
                        a -> assertThat(a).isEqualTo("[1]"),
                        b -> assertThat(b).startsWith("WRONGTYPE"),
                        c -> assertThat(c).isEqualTo("[3]"));
    }

    @Test
    void commandsKeepTheirOrder() {
        RedisClient client = client(redis.settings());
        Request raise = Request.cmd(Command.HINCRBY, key("0"), "count", 1);

        assertThat(inOneTurn(
                        () -> List.of(lookUp(client, "0"), client.channel("0").send(raise), lookUp(client, "0"))))
                .containsExactly("[null]", "1", "[1]");
    }

    @Test
    void aReplyArrivesOnTheCallersContext() {
        RedisClient client = client(redis.settings());
        Context caller = vertx.getOrCreateContext();

        Context ofReply = result(lookUp(client, "0").map(reply -> Vertx.currentContext()));

        assertThat(ofReply).isSameAs(caller);
    }

    @Test
    void aReplyArrivesOnTheContextOfItsOwnRequest() {
        RedisClient client = client(redis.settings());
        Context loop = vertx.getOrCreateContext();

        for (int i = 0; i < 2; i++) {
            Context request = VertxContext.createNewDuplicatedContext(loop);
            Promise<Context> ofReply = Promise.promise();
            request.runOnContext(turn ->
                    lookUp(client, "0").map(reply -> Vertx.currentContext()).onComplete(ofReply));

            assertThat(result(ofReply.future())).isSameAs(request);
        }
    }

    @Test
    void aStoppedVerticlesLateCommandsStillReachRedis() {
        RedisClient client = client(redis.settings());
        Promise<Context> ofVerticle = Promise.promise();
        String verticle = result(vertx.deployVerticle(new AbstractVerticle() {
            @Override
            public void start(Promise<Void> started) {
                ofVerticle.complete(context);
                lookUp(client, "0").<Void>mapEmpty().onComplete(started);
            }
        }));
        result(vertx.undeploy(verticle));

        Promise<Response> late = Promise.promise();
        result(ofVerticle.future()).runOnContext(turn -> lookUp(client, "0").onComplete(late));

        assertThat(result(late.future())).hasSize(1);
    }

    @Test
    void aFrozenRedisGetsABoundedQueueAndThenNoneUntilItAnswers() {
        RedisClient client = client(redis.settings());
        eventually().until(() -> count(client, "0") > 0);
        server.freeze();

        List<String> outcomes = inOneTurn(() -> IntStream.range(0, NodeConnection.MAX_UNANSWERED + 10)
                .mapToObj(i -> lookUp(client, "0"))
                .toList());

        assertThat(outcomes.subList(0, NodeConnection.MAX_UNANSWERED))
                .allMatch(outcome -> outcome.endsWith("has not answered for 2000 ms"));
        assertThat(outcomes.subList(NodeConnection.MAX_UNANSWERED, outcomes.size()))
                .allMatch(outcome -> outcome.endsWith("commands behind"));
        eventually()
                .untilAsserted(
                        () -> assertThatThrownBy(() -> count(client, "0")).hasMessageEndingWith("does not answer"));

        server.resume();
        eventually().until(() -> result(lookUp(client, "0")).size() == 1);
    }

    @Test
    void onlyTheFirstConnectionWaitsForAFrozenRedis() {
        // While it is held, this thread's commands keep to one event loop, and so to one connection.
        Context context = vertx.getOrCreateContext();
        RedisClient client = client(redis.settings());
        eventually().until(() -> count(client, "0") > 0);
        server.freeze();
        Throwable silence = catchThrowable(() -> count(client, "0")).getCause();

        Throwable next = eventually()
                .until(() -> catchThrowable(() -> count(client, "0")).getCause(), failure -> !failure.equals(silence));

        assertThat(next).hasMessageEndingWith("does not answer");
        assertThat(vertx.getOrCreateContext()).isSameAs(context);
        server.resume();
    }

    @Test
    void aRedisThatDiesAndReturnsIsUsedAgain() {
        RedisClient client = client(redis.settings());
        count(client, "0");

        server.kill();
        assertThatThrownBy(() -> count(client, "0")).hasMessageContaining("Redis at 127.0.0.1:" + server.port());
        server.start();

        assertThat(eventually().until(() -> count(client, "0"), count -> true)).isEqualTo(1);
    }

    @Test
    void aBlockedReadHoldsUpNoOtherCommand() {
        RedisClient client = client(redis.settingsWith(Map.of("timeout", "1m")));
        Future<Response> read = client.blockingChannel("0")
                .send(Request.cmd(Command.XREAD, "BLOCK", 0, "STREAMS", "lp:{0}:stream", "0-0"));
        eventually().until(() -> server.ask(admin -> admin.info("clients")).contains("blocked_clients:1"));

        result(client.channel("0").send(Request.cmd(Command.XADD, "lp:{0}:stream", "*", "word", "awaited")));

        assertThat(result(read).toString()).contains("awaited");
    }

    /** What became of each command. */
    private List<String> inOneTurn(Supplier<List<Future<Response>>> commands) {
        Promise<List<Future<Response>>> sent = Promise.promise();
        vertx.runOnContext(turn -> sent.complete(commands.get()));
        return result(sent.future()).stream()
                .map(reply -> result(reply.map(Response::toString).otherwise(Throwable::getMessage)))
                .toList();
    }
}
