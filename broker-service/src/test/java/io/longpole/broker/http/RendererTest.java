package io.longpole.broker.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.time.Workers;
import io.longpole.engine.upstream.Result;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RendererTest {
    @ParameterizedTest
    @CsvSource({"100, 300, true", "100, 4000, false", "6400, 0, false"})
    void onlyAnOrdinaryReplyIsRenderedOnTheCallersThread(int results, int characters, boolean isInline) {
        var result = PackedResult.of(new Result("https://a.example/", "Title", "x".repeat(characters), "", ""));
        var merged = new MergedResult(1, result, List.of("a"), List.of(1), "general", 1);
        var reply = new SearchResponse(Collections.nCopies(results, merged), List.of(), Map.of());

        Thread thread = new Renderer(new Workers(task -> new Thread(task).start(), () -> Runnable::run))
                .render(reply, Thread::currentThread)
                .join();

        assertThat(thread.equals(Thread.currentThread())).isEqualTo(isInline);
    }
}
