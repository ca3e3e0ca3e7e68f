package io.longpole.manager.shadow;

/** What some requests would have spent with no cache, and what they spent in the live one. */
public record Traffic(Spending uncached, Spending live) {
    public static final Traffic NONE = new Traffic(Spending.NONE, Spending.NONE);

    public Traffic plus(Traffic other) {
        return new Traffic(uncached.plus(other.uncached, 1), live.plus(other.live, 1));
    }

    /** Its requests are those that missed nothing, and its calls the hits. */
    public Spending saved() {
        return uncached.plus(live, -1);
    }
}
