package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * How one query has been requested, in {@link #BYTES} bytes. One instance is a cursor over the {@link QueryHistory}.
 *
 * <p>Its heart is a count of requests that fades at seven speeds, from 16 requests to 4 million. Together they show how
 * popular the query is at every scale, so no speed has to suit the cache or the traffic. A second set of counts takes a
 * burst of requests as one visit, because one user paging through results says little about tomorrow.
 */
final class AccessFeatures {
    private static final int SCALES = 7;
    private static final float SHORTEST_SCALE = 16;
    private static final int FIRST_VISIT_SCALE = 2;
    private static final int VISIT_SCALES = 4;
    private static final int COUNTS = SCALES + VISIT_SCALES;

    /** The feature that counts about the last 8,000 requests. */
    static final int POPULARITY = 3;

    static final int FEATURES = COUNTS + 4;
    static final int BYTES = Long.BYTES + Integer.BYTES + (COUNTS + 4) * Character.BYTES + 1;

    private static final int LONG_COUNT_OFFSET = Long.BYTES + (SCALES - 1) * Character.BYTES;

    /** The number of its last request. */
    long lastRequest;

    /** The latency of one of its entries when last fetched, to compare with the next fetch; 0 if there is none. */
    float probeLatency;

    int probeResource;

    private final float[] counts = new float[COUNTS];
    private int lastSecond;
    private float gap;
    private float gapSeconds;
    private float typicalLogGap;

    /** Starts the features of a query that is requested for the first time. */
    void begin(long request, long timeMillis) {
        Arrays.fill(counts, 0, SCALES, 1);
        Arrays.fill(counts, SCALES, COUNTS, 0);
        lastRequest = request;
        lastSecond = secondOf(timeMillis);
        gap = 0;
        gapSeconds = 0;
        typicalLogGap = 0;
        probeLatency = 0;
    }

    /** Counts a further request. */
    void repeat(long request, long timeMillis) {
        boolean second = gap == 0;
        gap = (float) (request - lastRequest);
        gapSeconds = Math.max(0, secondOf(timeMillis) - lastSecond);
        typicalLogGap += (FastLog2.log2(1 + gap) - typicalLogGap) * (second ? 1 : 0.25f);
        lastRequest = request;
        lastSecond = secondOf(timeMillis);
        for (int scale = 0; scale < SCALES; scale++) {
            float elapsed = gap / lengthOf(scale);
            float kept = fade(elapsed);
            counts[scale] = counts[scale] * kept + 1;
            int visits = scale - FIRST_VISIT_SCALE;
            if (visits >= 0 && visits < VISIT_SCALES) {
                // Requests that are close together for this scale make up only a fraction of a visit.
                counts[SCALES + visits] = counts[SCALES + visits] * kept + 1 - fade(32 * elapsed);
            }
        }
    }

    /** Makes up the features of a query of which only the total is known, as if it had come at even intervals. */
    void assume(long request, long timeMillis, long requests, long span) {
        long replayed = Math.min(requests, 64);
        long interval = Math.max(1, span / requests);
        begin(request - (replayed - 1) * interval, timeMillis);
        while (lastRequest < request) {
            repeat(lastRequest + interval, timeMillis);
        }
    }

    /** The requests between its last two, or 0 if it has had only one. */
    float gap() {
        return gap;
    }

    /** Writes the first {@link #FEATURES} features, each of the order of 1. */
    void describe(float[] features) {
        for (int i = 0; i < COUNTS; i++) {
            features[i] = i < SCALES ? 0.5f * FastLog2.log2(counts[i]) : 0.7f * FastLog2.log2(1 + counts[i]);
        }
        boolean first = gap == 0;
        features[COUNTS] = first ? 1 : 0;
        features[COUNTS + 1] = first ? 0 : (FastLog2.log2(gap) - 8) / 5;
        features[COUNTS + 2] = first ? 0 : (typicalLogGap - 8) / 4;
        features[COUNTS + 3] = FastLog2.log2(1 + gapSeconds) / 10;
    }

    void read(ByteBuffer from) {
        lastRequest = from.getLong();
        for (int i = 0; i < COUNTS; i++) {
            counts[i] = widen(from.getChar());
        }
        gap = widen(from.getChar());
        gapSeconds = widen(from.getChar());
        typicalLogGap = widen(from.getChar());
        probeLatency = widen(from.getChar());
        probeResource = from.get();
        lastSecond = from.getInt();
    }

    void write(ByteBuffer to) {
        to.putLong(lastRequest);
        for (float count : counts) {
            to.putChar(narrow(count));
        }
        to.putChar(narrow(gap)).putChar(narrow(gapSeconds)).putChar(narrow(typicalLogGap));
        to.putChar(narrow(probeLatency)).put((byte) probeResource).putInt(lastSecond);
    }

    /** The last request of a written record. */
    static long lastRequestAt(ByteBuffer slotBytes, int offset) {
        return slotBytes.getLong(offset);
    }

    /** How little a written record would be missed: its age for each request that it has had. */
    static float stalenessAt(ByteBuffer slotBytes, int offset, long now) {
        return (float) (now - lastRequestAt(slotBytes, offset)) / widen(slotBytes.getChar(offset + LONG_COUNT_OFFSET));
    }

    private static float lengthOf(int scale) {
        return SHORTEST_SCALE * (1 << (3 * scale));
    }

    private static float fade(float lengths) {
        return lengths > 30 ? 0 : (float) Math.exp(-lengths);
    }

    private static int secondOf(long timeMillis) {
        return (int) (timeMillis / 1_000);
    }

    /** A 16-bit float with 10 bits of mantissa and no sign, for 0 and 2^−30 to 2^33. */
    private static char narrow(float value) {
        int rounded = (Float.floatToRawIntBits(value) + (1 << 12)) >> 13;
        return (char) Math.max(0, Math.min(Character.MAX_VALUE, rounded - (96 << 10)));
    }

    private static float widen(char narrow) {
        return narrow == 0 ? 0 : Float.intBitsToFloat((narrow + (96 << 10)) << 13);
    }
}
