package io.longpole.core.policy;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.zip.CRC32C;

/** All that an {@link AdaptivePolicy} learns, and its saved form: a format number, the models, and a checksum. */
record LearnedState(ReuseModel reuse, LatencyModel latencies) {
    /** "LPA" and a version, which must change with the layout or the meaning of anything that is saved. */
    private static final int FORMAT = 0x4c504101;

    static LearnedState blank(RandomGenerator random) {
        return new LearnedState(new ReuseModel(random), new LatencyModel());
    }

    static LearnedState fromBytes(byte[] bytes, RandomGenerator random) {
        int checksumAt = bytes.length - Integer.BYTES;
        ByteBuffer from = ByteBuffer.wrap(bytes);
        if (checksumAt < Integer.BYTES || from.getInt(checksumAt) != checksum(bytes, checksumAt)) {
            throw new IllegalArgumentException("the saved state of the adaptive policy is damaged");
        }
        if (from.getInt() != FORMAT) {
            throw new IllegalArgumentException("the saved state of the adaptive policy is from another release");
        }
        LearnedState state = blank(random);
        try {
            state.latencies.load(from.limit(checksumAt));
            state.reuse.load(from);
        } catch (BufferUnderflowException e) {
            throw new IllegalArgumentException("the saved state of the adaptive policy is incomplete", e);
        }
        return state;
    }

    byte[] toBytes() {
        ByteBuffer to = ByteBuffer.allocate(2 * Integer.BYTES + LatencyModel.SAVED_BYTES + reuse.mostSavedBytes());
        to.putInt(FORMAT);
        latencies.save(to);
        reuse.save(to);
        to.putInt(checksum(to.array(), to.position()));
        return Arrays.copyOf(to.array(), to.position());
    }

    private static int checksum(byte[] bytes, int length) {
        var crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
