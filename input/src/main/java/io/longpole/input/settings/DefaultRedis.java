package io.longpole.input.settings;

/** The address that stands in for a missing {@code redis.url}. */
public final class DefaultRedis {
    private DefaultRedis() {}

    /** True without a {@code url}, even with a login. False for a {@code url} that spells the same address out. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isUsedBy(RedisSettings settings) {
        return settings.access().nodes().get(0) == RedisUrl.LOCAL.node();
    }
}
