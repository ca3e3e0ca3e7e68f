package io.longpole.store;

import static java.util.stream.Collectors.joining;

import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * What one shard says of the whole store.
 *
 * @param shards the count, or a {@link ReshardMark}
 * @param formerCounts those from which the store has been resharded, with commas between
 */
record Layout(String format, String shards, String formerCounts) {
    /** Empty if the shard does not exist. Unlike a script, this never creates it. */
    static Uni<Optional<Layout>> of(Shard shard) {
        return shard.send(Request.cmd(Command.HMGET, shard.key("state"), "format", "shards", "former-shards"))
                .map(fields -> fields.get(0) == null
                        ? Optional.empty()
                        : Optional.of(new Layout(text(fields, 0), text(fields, 1), text(fields, 2))));
    }

    private static String text(Response fields, int index) {
        return Objects.toString(fields.get(index), "");
    }

    /** Empty during a reshard. */
    OptionalInt count() {
        return shards.matches("[1-9]\\d{0,2}") ? OptionalInt.of(Integer.parseInt(shards)) : OptionalInt.empty();
    }

    /** A retired shard lies beyond its own count, and hears of no later reshard. */
    boolean isRetired(int index) {
        return count().isPresent() && index >= count().getAsInt();
    }

    boolean hasOrHad(int count) {
        return List.of(allCounts().split(",", -1)).contains(Integer.toString(count));
    }

    /** The former counts and the present one, with commas between. */
    String allCounts() {
        return Stream.concat(
                        Stream.of(formerCounts.split(",", -1)), count().stream().mapToObj(Integer::toString))
                .filter(count -> !count.isEmpty())
                .distinct()
                .collect(joining(","));
    }
}
