package io.longpole.simulator.log;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Packs a request's tiers and calls into variable-length numbers: 7 bytes or so for each, where the objects take 40. */
final class CallPacking {
    private static final double LATENCY_UNITS = 1e3;
    private static final double FEE_UNITS = 1e9;

    private CallPacking() {}

    static byte[] pack(List<Tier> tiers, List<Call> calls) {
        var packed = new ByteArrayOutputStream();
        write(packed, tiers.size());
        for (Tier tier : tiers) {
            write(packed, tier.resources().bits());
            write(packed, tier.quorum());
        }
        for (Call call : calls) {
            write(packed, call.resource());
            write(packed, Math.round(call.latencyMillis() * LATENCY_UNITS));
            write(packed, Math.round(call.fee() * FEE_UNITS));
            write(packed, call.bytes());
        }
        return packed.toByteArray();
    }

    static List<Call> unpack(byte[] packed) {
        List<Call> calls = new ArrayList<>();
        ByteBuffer in = ByteBuffer.wrap(packed);
        for (long numbers = 2 * read(in); numbers > 0; numbers--) {
            read(in);
        }
        while (in.hasRemaining()) {
            calls.add(new Call((int) read(in), read(in) / LATENCY_UNITS, read(in) / FEE_UNITS, (int) read(in)));
        }
        return calls;
    }

    static List<Tier> unpackTiers(byte[] packed) {
        List<Tier> tiers = new ArrayList<>(1);
        ByteBuffer in = ByteBuffer.wrap(packed);
        for (long left = read(in); left > 0; left--) {
            tiers.add(new Tier(ResourceSet.ofBits(read(in)), (int) read(in)));
        }
        return tiers;
    }

    private static void write(ByteArrayOutputStream out, long value) {
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.write((byte) (rest | 0x80));
        }
        out.write((byte) rest);
    }

    private static long read(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }
}
