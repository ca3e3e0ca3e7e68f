package io.longpole.simulator.sweep;

import it.unimi.dsi.fastutil.doubles.DoubleHeapPriorityQueue;
import java.util.SplittableRandom;

/** Plays out a {@link Load}, first come first served. Every run sees the same arrivals, so runs differ by policy alone. */
final class QueueingModel {
    private final Load load;
    private final SplittableRandom arrivals = new SplittableRandom(0);
    private final DoubleHeapPriorityQueue freeAtMillis;
    private double nowMillis;
    private double workMillis;
    private double responseMillis;
    private long requests;

    QueueingModel(Load load) {
        this.load = load;
        this.freeAtMillis = new DoubleHeapPriorityQueue(new double[load.processors()]);
    }

    void serve(double serviceMillis) {
        requests++;
        nowMillis += arrivals.nextExponential() * 1000 / load.arrivalsPerSecond();
        if (serviceMillis > 0) {
            double doneMillis = Math.max(nowMillis, freeAtMillis.dequeueDouble()) + serviceMillis;
            freeAtMillis.enqueue(doneMillis);
            workMillis += serviceMillis;
            responseMillis += doneMillis - nowMillis;
        }
    }

    Measures.UnderLoad outcome() {
        double busyProcessors = load.arrivalsPerSecond() * workMillis / requests / 1000;
        return new Measures.UnderLoad(responseMillis / requests, 100 * busyProcessors / load.processors());
    }
}
