package io.longpole.system;

import io.longpole.store.TestHost;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import io.longpole.system.FaultSchedule.Fault;
import io.longpole.system.FaultSchedule.Step;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Faults of the network, the services and Redis under load: one round of them, or as many as fill {@code faults.seconds}. */
class MixedFaultsIT {
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final int SECONDS = Integer.getInteger("faults.seconds", 0);

    /** So that budgets keep running out until the end. */
    private static final int BUDGET = Math.max(10, SECONDS / 12);

    @Test
    void resultsPurgesCapacityAndBudgetsHoldUnderMixedFaults() throws IOException {
        System.out.println("-Dfaults.seed=" + SEED + " -Dfaults.seconds=" + SECONDS);
        try (var network = new Network();
                var redis = TestRedisGroup.standalone(network.addHost());
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            var schedule = new FaultSchedule(SEED);
            system.survives(SEED, load -> {
                do {
                    schedule.nextRound().forEach(step -> take(step, network, system));
                } while (system.history.now().toSeconds() < SECONDS);
            });
        }
    }

    private static void take(Step step, Network network, NetworkInstallation system) {
        System.out.println(system.history.now() + " " + step);
        List<Runnable> repairs = step.faults().stream()
                .map(fault -> cause(fault, network, system))
                .toList();
        pass(step.length());
        repairs.forEach(Runnable::run);
        pass(step.calm());
    }

    /** Returns what ends the fault. */
    private static Runnable cause(Fault fault, Network network, NetworkInstallation system) {
        TestRedisProcess redis = system.redis.servers().get(0);
        Deployment service = (fault.kind().part == FaultSchedule.Part.MANAGER ? system.managers : system.brokers)
                .get(fault.number());
        List<TestHost> ofRedis = List.of(redis.host());
        List<TestHost> ofService = List.of(service.host);
        return switch (fault.kind()) {
            case CUT_BROKER, CUT_MANAGER -> network.cut(ofService, ofRedis);
            case DROP_COMMANDS -> network.drop(100, ofService, ofRedis);
            case DROP_REPLIES -> network.drop(100, ofRedis, ofService);
            case LOSE_PACKETS -> network.lose(20, ofService, ofRedis);
            case FREEZE_BROKER, FREEZE_MANAGER -> service.freeze();
            case KILL_BROKER, KILL_MANAGER -> {
                service.kill();
                yield () -> service.start().awaitReady();
            }
            case FREEZE_REDIS -> {
                redis.freeze();
                yield redis::resume;
            }
            case KILL_REDIS -> {
                loseData(system.history, redis::kill);
                yield redis::start;
            }
            case FLUSH_REDIS -> {
                loseData(system.history, () -> redis.ask(Jedis::flushAll));
                yield () -> {};
            }
        };
    }

    private static void loseData(History history, Runnable loss) {
        Duration start = history.now();
        loss.run();
        history.dataLosses.add(history.since(start));
    }

    /** How long a fault lasts is the test's input. Nothing is expected to have happened by then. */
    private static void pass(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
