package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.extension.Parameters;
import com.github.tomakehurst.wiremock.extension.ServeEventListener;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.stubbing.Scenario;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** WireMock as any number of resources, each at its own path. Unless told otherwise, they all answer at once. */
final class Upstream implements AutoCloseable {
    private static final String ANSWER = """
            {"items": [
              {"link": "https://shared.example/", "name": "Found by all"},
              {"link": "https://own.example{{request.path}}", "name": "Found by one", "summary": "Text"}
            ]}""";

    private final List<Request> calls = new CopyOnWriteArrayList<>();
    private volatile Consumer<String> beforeAnswer = resource -> {};

    private final WireMockServer server = new WireMockServer(options()
            .bindAddress("127.0.0.1")
            .dynamicPort()
            .containerThreads(100)
            .extensions(new ServeEventListener() {
                @Override
                public String getName() {
                    return "hold";
                }

                @Override
                public void afterMatch(ServeEvent event, Parameters parameters) {
                    calls.add(event.getRequest());
                    beforeAnswer.accept(resourceOf(event.getRequest()));
                }
            }));

    Upstream() {
        server.start();
        reset();
    }

    void reset() {
        beforeAnswer = resource -> {};
        calls.clear();
        server.resetAll();
        server.stubFor(any(anyUrl()).atPriority(10).willReturn(okJson(ANSWER).withTransformers("response-template")));
    }

    /** The settings of a resource, with more of them in YAML's flow style. */
    String settings(String name, String more) {
        return """
                    %s: {type: json, url: "http://127.0.0.1:%d/%s?q={query}&page={page}&lang={language}", results: /items,
                      fields: {url: "{/link}", title: "{/name}", content: "{/summary}"}, %s}
                """.formatted(name, server.port(), name, more);
    }

    void answer(String resource, ResponseDefinitionBuilder response) {
        server.stubFor(get(urlPathEqualTo("/" + resource)).willReturn(response));
    }

    /** Answers the next calls in these ways, and all later ones as usual. */
    void answerInTurn(String resource, ResponseDefinitionBuilder... responses) {
        for (int turn = 0; turn < responses.length; turn++) {
            server.stubFor(get(urlPathEqualTo("/" + resource))
                    .inScenario(resource)
                    .whenScenarioStateIs(turn == 0 ? Scenario.STARTED : "turn " + turn)
                    .willSetStateTo("turn " + (turn + 1))
                    .willReturn(responses[turn]));
        }
    }

    /** An answer with one result of this title. */
    static ResponseDefinitionBuilder titled(String title) {
        return okJson("{\"items\": [{\"link\": \"https://one.example/\", \"name\": \"" + title + "\"}]}");
    }

    /** Runs on the thread of each call, after it has been counted. */
    void beforeAnswer(Consumer<String> action) {
        beforeAnswer = action;
    }

    /** Keeps the resources' calls open until the returned latch is counted down. */
    CountDownLatch hold(String... held) {
        var release = new CountDownLatch(1);
        beforeAnswer(resource -> {
            if (List.of(held).contains(resource)) {
                pass(release);
            }
        });
        return release;
    }

    /** Whether the latch opened. */
    static boolean pass(CountDownLatch latch) {
        try {
            return latch.await(60, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            return false;
        }
    }

    List<Request> requests() {
        return List.copyOf(calls);
    }

    /** The resource of each call so far, sorted. */
    List<String> calls() {
        return calls.stream().map(Upstream::resourceOf).sorted().toList();
    }

    private static String resourceOf(Request request) {
        return request.getUrl().substring(1).replaceFirst("\\?.*", "");
    }

    @Override
    public void close() {
        server.stop();
    }
}
