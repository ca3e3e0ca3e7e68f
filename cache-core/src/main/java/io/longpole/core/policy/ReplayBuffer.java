package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Past requests to learn from: what was known at each, and how long its query then stayed away.
 *
 * <p>An example whose query has not returned yet is as informative as one that has: it says "at least this long". Using
 * only finished waits would teach that queries return sooner than they do.
 *
 * <p>Requests take slots in rotation. An occupant that has been there for n rounds yields with a chance of 1 / (n + 1),
 * so a fixed number of slots holds many recent examples and also some that are old enough to tell of long waits.
 */
final class ReplayBuffer {
    private static final int SLOTS = 1 << 17;
    private static final int MOST_SAVED = 1 << 13;
    private static final int OPEN = 0;

    private final int width;
    private final RandomGenerator random;
    private byte[] features = new byte[0];
    private long[] requests = new long[0];

    /** The wait if the query returned, minus the wait so far if it was lost from sight, or else {@link #OPEN}. */
    private int[] outcomes = new int[0];

    private int size;
    private long requestOfSlotZero;

    ReplayBuffer(int width, RandomGenerator random) {
        this.width = width;
        this.random = random;
    }

    /**
     * Offers an example. Requests must be numbered consecutively.
     *
     * @param maxAge how many requests an example may stay, and so how soon old ways are unlearned
     */
    void add(long request, byte[] known, long maxAge) {
        if (size < SLOTS) {
            requestOfSlotZero = request - size;
            append();
        } else {
            long age = request - requests[slotOf(request)];
            if (age < maxAge && random.nextLong(age / SLOTS + 1) != 0) {
                return;
            }
        }
        int slot = slotOf(request);
        System.arraycopy(known, 0, features, slot * width, width);
        requests[slot] = request;
        outcomes[slot] = OPEN;
    }

    /** Notes that the query of an earlier request has returned. */
    void returned(long request, long now) {
        close(request, waitBetween(request, now));
    }

    /** Notes that a return would no longer be recognised. */
    void lost(long request, long now) {
        close(request, -waitBetween(request, now));
    }

    /** Teaches one example, chosen at random. There must be one. */
    void train(ReuseNetwork network, long now) {
        int slot = random.nextInt(size);
        int outcome = outcomeAt(slot, now);
        network.learn(features, slot * width, Math.abs(outcome), outcome > 0);
    }

    /** Saves an even sample, with open waits ended: the requests until it is loaded will be missed. */
    void save(ByteBuffer to, long now) {
        int count = Math.min(size, MOST_SAVED);
        to.putInt(count);
        for (int i = 0; i < count; i++) {
            int slot = (int) ((long) i * size / count);
            to.put(features, slot * width, width).putLong(requests[slot]).putInt(outcomeAt(slot, now));
        }
    }

    int mostSavedBytes() {
        return Integer.BYTES + Math.min(size, MOST_SAVED) * (width + Long.BYTES + Integer.BYTES);
    }

    void load(ByteBuffer from) {
        for (int count = from.getInt(); count > 0; count--) {
            int slot = append();
            from.get(features, slot * width, width);
            requests[slot] = from.getLong();
            outcomes[slot] = from.getInt();
        }
    }

    private int outcomeAt(int slot, long now) {
        return outcomes[slot] == OPEN ? -waitBetween(requests[slot], now) : outcomes[slot];
    }

    private void close(long request, int outcome) {
        int slot = slotOf(request);
        if (slot < size && requests[slot] == request && outcomes[slot] == OPEN) {
            outcomes[slot] = outcome;
        }
    }

    private int append() {
        if (size == requests.length) {
            int length = Math.max(256, 2 * size);
            features = Arrays.copyOf(features, length * width);
            requests = Arrays.copyOf(requests, length);
            outcomes = Arrays.copyOf(outcomes, length);
        }
        return size++;
    }

    private int slotOf(long request) {
        return Math.floorMod(request - requestOfSlotZero, SLOTS);
    }

    private static int waitBetween(long request, long now) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, now - request));
    }
}
