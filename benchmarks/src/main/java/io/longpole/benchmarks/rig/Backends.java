package io.longpole.benchmarks.rig;

import io.longpole.engine.upstream.Result;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * Resources that take almost no processor time, since their pages are written beforehand. They are named r0, r1 and so on,
 * and a query must end in a number.
 */
public final class Backends {
    private static final int PAGES = 100;

    private final Rig rig;
    private final Buffer[][] pages;
    private final IntBinaryOperator latencyMillis;
    private final int port;
    private volatile Listener listener = (resource, query, nanos) -> {};

    /** Makes up the results of a resource for a query. */
    public interface Source {
        List<Result> page(int resource, int query);
    }

    /** Hears how long each answer really took, from the arrival of its request. */
    public interface Listener {
        void answered(int resource, int query, long nanos);
    }

    /** The latency is a function of the resource and the query. */
    public Backends(Rig rig, int resources, Source source, IntBinaryOperator latencyMillis) {
        this.rig = rig;
        this.latencyMillis = latencyMillis;
        this.pages = new Buffer[resources][PAGES];
        for (int resource = 0; resource < resources; resource++) {
            for (int query = 0; query < PAGES; query++) {
                pages[resource][query] = json(source.page(resource, query));
            }
        }
        this.port = rig.vertx()
                .createHttpServer()
                .requestHandler(this::answer)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    private static Buffer json(List<Result> results) {
        var page = new JsonArray();
        for (Result result : results) {
            var item = JsonObject.of("url", result.url(), "title", result.title(), "content", result.content());
            page.add(result.published().isEmpty() ? item : item.put("published", result.published()));
        }
        return JsonObject.of("results", page).toBuffer();
    }

    private void answer(HttpServerRequest request) {
        long arrived = System.nanoTime();
        String uri = request.uri();
        int resource = Integer.parseInt(request.path().substring(1));
        int query = Integer.parseInt(uri.substring(uri.lastIndexOf("%20") + "%20".length()));
        rig.vertx().setTimer(latencyMillis.applyAsInt(resource, query), due -> {
            listener.answered(resource, query, System.nanoTime() - arrived);
            request.response().end(pages[resource][query % PAGES]);
        });
    }

    public int port() {
        return port;
    }

    /** What a broker would ask a resource for. */
    public static String uri(int resource, int query) {
        return "/" + resource + "?q=query%20" + query;
    }

    public void tell(Listener listener) {
        this.listener = listener;
    }

    /** The mean size of a page, which is its results as JSON, without white space. */
    public double meanBytes() {
        return Arrays.stream(pages)
                .flatMap(Arrays::stream)
                .mapToInt(Buffer::length)
                .average()
                .orElseThrow();
    }

    /** The {@code resources} of a settings file. The first ten are also in the category {@code ten}. */
    public String settings() {
        return settings(Duration.ofSeconds(30));
    }

    /** The same, with this {@code wait}. */
    public String settings(Duration wait) {
        var yaml = new StringBuilder("resources:\n");
        for (int resource = 0; resource < pages.length; resource++) {
            yaml.append("""
                      r%d:
                        type: json
                        url: "http://127.0.0.1:%d/%1$d?q={query}"
                        results: /results
                        fields: {url: "{/url}", title: "{/title}", content: "{/content}", published: "{/published}"}
                        categories: [general%s]
                        wait: %dms
                        timeout: 30s
                    """.formatted(resource, port, resource < 10 ? ", ten" : "", wait.toMillis()));
        }
        return yaml.toString();
    }
}
