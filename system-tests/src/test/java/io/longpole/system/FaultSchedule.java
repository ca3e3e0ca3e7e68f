package io.longpole.system;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Which faults come when, from a seed alone. A round has every kind of fault, two at a time. */
final class FaultSchedule {
    /** Starting a JVM costs more processor time than all the rest of a round. */
    private static final int ROUNDS_PER_RESTART = 4;

    private final Random random;
    private int round;

    /** In the order in which their faults end: a service that starts may wait for Redis. */
    enum Part {
        REDIS,
        BROKER,
        MANAGER
    }

    enum Kind {
        KILL_REDIS(Part.REDIS),
        FREEZE_REDIS(Part.REDIS),
        FLUSH_REDIS(Part.REDIS),
        CUT_BROKER(Part.BROKER),
        DROP_COMMANDS(Part.BROKER),
        DROP_REPLIES(Part.BROKER),
        LOSE_PACKETS(Part.BROKER),
        FREEZE_BROKER(Part.BROKER),
        KILL_BROKER(Part.BROKER),
        CUT_MANAGER(Part.MANAGER),
        FREEZE_MANAGER(Part.MANAGER),
        KILL_MANAGER(Part.MANAGER);

        final Part part;

        Kind(Part part) {
            this.part = part;
        }
    }

    /** The number says which broker or manager it strikes. */
    record Fault(Kind kind, int number) {}

    /** Faults that begin together and last for a time, and the calm after them. */
    record Step(List<Fault> faults, Duration length, Duration calm) {}

    FaultSchedule(long seed) {
        random = new Random(seed);
    }

    List<Step> nextRound() {
        var kinds = new ArrayList<>(List.of(Kind.values()));
        if (round++ % ROUNDS_PER_RESTART != 0) {
            Collections.replaceAll(kinds, Kind.KILL_BROKER, Kind.CUT_BROKER);
            Collections.replaceAll(kinds, Kind.KILL_MANAGER, Kind.CUT_MANAGER);
        }
        List<List<Kind>> pairs;
        do {
            Collections.shuffle(kinds, random);
            pairs = IntStream.range(0, kinds.size() / 2)
                    .mapToObj(pair -> kinds.subList(2 * pair, 2 * pair + 2).stream()
                            .sorted(Comparator.comparing(kind -> kind.part))
                            .toList())
                    .toList();
        } while (pairs.stream().anyMatch(pair -> pair.get(1).part == Part.REDIS));
        return pairs.stream().map(this::stepOf).toList();
    }

    /** The lengths lie on both sides of the two seconds after which a connection is given up, and of a lease's five. */
    private Step stepOf(List<Kind> pair) {
        int first = random.nextInt(2);
        return new Step(
                List.of(new Fault(pair.get(0), first), new Fault(pair.get(1), 1 - first)),
                Duration.ofMillis(random.nextInt(1_000, 6_500)),
                Duration.ofMillis(random.nextInt(1_000, 3_000)));
    }
}
