package io.longpole.manager.whatif;

import io.longpole.input.settings.Settings;
import io.longpole.manager.activity.ResourceStatsTable;
import io.longpole.simulator.log.LogReader;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.report.Advice;
import io.longpole.simulator.report.Recommendation;
import io.longpole.simulator.report.Report;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.Sweep;
import io.longpole.simulator.sweep.SweepResult;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** One run of the simulator, from a saved upload to its report. */
// The report's template reads these types, and those nested in them, by reflection.
@RegisterForReflection(
        targets = {Report.class, Recommendation.class},
        classNames = "io.longpole.simulator.report.Chart")
record Simulation(SimulationRequest spec, Settings settings, Supplier<ResourceStatsTable> live, ProgressStream stream) {
    /** Blocks until it is done. Interrupting the thread cancels it. */
    JsonObject run(FileChannel file) throws IOException {
        var throttle = new Throttle();
        HeapBudget heapBudget = HeapBudget.ofSpareHeap();
        double bytes = (double) Math.max(1, file.size());
        InputStream text =
                throttle.throttled(Channels.newInputStream(file), read -> stream.progress("reading", read / bytes));
        QueryLog log =
                LogReader.read(spec.name(), text, spec.reading(), heapBudget.forLog(), requests -> throttle.rest());

        Costs costs = Costs.choose(spec.profile(), log, settings.resources(), live.get());
        Sweep sweep = spec.sweepFor(log.distinctQueries());
        sweep.sizes()
                .forEach(size -> heapBudget.check(
                        size, log.distinctQueries(), costs.source().resources().size()));
        var scenario = new Scenario(
                log,
                costs.source(),
                spec.warmup().of(log.size()),
                settings.cache().policies(),
                0,
                spec.ttl(),
                Optional.empty());
        SweepResult result = sweep.run(scenario, 1, step(throttle, 0));
        Scenario expiring = Advice.expiring(scenario);
        SweepResult advised = expiring.equals(scenario) ? result : sweep.run(expiring, 1, step(throttle, 1));
        return describe(result, Advice.of(advised, 1, step(throttle, 2)), costs);
    }

    /** Reports the progress of one of three steps. */
    private DoubleConsumer step(Throttle throttle, int before) {
        return share -> {
            stream.progress("simulating", (before + share) / 3);
            throttle.rest();
        };
    }

    private static JsonObject describe(SweepResult result, Advice all, Costs costs) {
        QueryLog log = result.scenario().log();
        Recommendation advice = all.recommendation();
        int resources = costs.source().resources().size();
        return new JsonObject()
                .put("stage", "done")
                .put("requests", log.size())
                .put("distinct_queries", log.distinctQueries())
                .put("skipped_rows", log.provenance().skippedRows())
                .put("warnings", new JsonArray(log.provenance().warnings()))
                .put(
                        "results",
                        new JsonArray(
                                result.runs().stream().map(Simulation::describe).toList()))
                .put(
                        "recommendation",
                        new JsonObject()
                                .put("policy", advice.run().policy())
                                .put(
                                        "capacity",
                                        advice.run().size().capacity(resources).toString())
                                .put("headline", advice.headline()))
                .put("report", Report.html(all, costs.origin()));
    }

    private static JsonObject describe(SweepResult.Run run) {
        return new JsonObject()
                .put("policy", run.policy())
                .put("size", run.size().amount())
                .put("size_unit", run.size().unit().toString())
                .put("hit_rate", run.measures().hitRate())
                .put("full_hit_rate", run.measures().fullHitRate())
                .put("cost_reduction", run.costReduction());
    }
}
