package io.longpole.benchmarks.jmh;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.merge.Ranking;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.Settings;
import io.longpole.mock.MockPages;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One request's worth of packing, unpacking and merging. The queries take turns, so that no branch is learned by heart. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class MergeBenchmark {
    private static final int QUERIES = 100;

    @Param({"10", "50"})
    public int resources;

    private final ResultCodec codec = new ResultCodec();
    private final List<Query> queries = new ArrayList<>();
    private final Ranking ranking = new Ranking(settings(1));
    private int turn;

    private record Query(List<List<Result>> pages, List<ByteBuffer> bodies, List<Ranking.Source> sources) {}

    @Setup
    public void makePages() {
        Settings settings = settings(resources);
        for (int number = 0; number < QUERIES; number++) {
            var query = new Query(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (int resource = 0; resource < resources; resource++) {
                List<Result> page = MockPages.page(resource, number);
                ByteBuffer body = codec.encode(PackedPage.of(page, PageDetails.NONE));
                query.pages().add(page);
                query.bodies().add(body);
                query.sources()
                        .add(new Ranking.Source(
                                settings.resources().get(resource),
                                codec.decode(body).orElseThrow().results()));
            }
            queries.add(query);
        }
    }

    private static Settings settings(int resources) {
        var environment = new HashMap<String, String>();
        IntStream.range(0, resources).forEach(i -> environment.put("LONGPOLE_RESOURCES_R" + i + "_TYPE", "mock"));
        return Settings.load(Optional.empty(), environment);
    }

    @Benchmark
    public List<ByteBuffer> pack() {
        return next().pages().stream()
                .map(page -> codec.encode(PackedPage.of(page, PageDetails.NONE)))
                .toList();
    }

    @Benchmark
    public List<List<PackedResult>> unpack() {
        return next().bodies().stream()
                .map(body -> codec.decode(body).orElseThrow().results())
                .toList();
    }

    @Benchmark
    public List<MergedResult> merge() {
        return ranking.merge("", next().sources());
    }

    private Query next() {
        turn = (turn + 1) % QUERIES;
        return queries.get(turn);
    }
}
