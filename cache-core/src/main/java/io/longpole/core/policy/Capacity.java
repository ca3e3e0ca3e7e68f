package io.longpole.core.policy;

/** How much a cache may hold. */
public record Capacity(long amount, Unit unit) {
    /** What a capacity counts. */
    public enum Unit {
        BYTES,
        ENTRIES
    }

    public Capacity {
        if (amount < 0) {
            throw new IllegalArgumentException("a capacity cannot be negative");
        }
    }

    public static Capacity bytes(long amount) {
        return new Capacity(amount, Unit.BYTES);
    }

    public static Capacity entries(long amount) {
        return new Capacity(amount, Unit.ENTRIES);
    }

    /** How much of this capacity the entry takes. */
    public int sizeOf(Entry entry) {
        return unit == Unit.BYTES ? entry.bytes() : 1;
    }

    /** One of several near-equal shares, which add up to exactly this capacity. */
    public Capacity share(int index, int shares) {
        return new Capacity(amount / shares + (index < amount % shares ? 1 : 0), unit);
    }

    /** A fraction of this capacity, to the nearest unit. */
    Capacity times(double fraction) {
        return new Capacity(Math.min(amount, Math.round(amount * fraction)), unit);
    }

    Capacity minus(Capacity part) {
        return new Capacity(amount - part.amount, unit);
    }

    /** The capacity as a setting would spell it. */
    @Override
    public String toString() {
        return amount + (unit == Unit.BYTES ? " bytes" : " entries");
    }
}
