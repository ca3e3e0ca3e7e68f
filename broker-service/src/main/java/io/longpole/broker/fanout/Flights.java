package io.longpole.broker.fanout;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The calls that are under way, so that concurrent misses share one.
 *
 * <p>A call stays here after it has answered, until its leader has stored the answer and {@linkplain #land lands} it.
 * So there is no moment at which an answer is in neither place. Any thread may call the methods.
 */
public final class Flights<K, V> {
    private final Map<K, CompletableFuture<V>> flights = new ConcurrentHashMap<>();

    /** A request's part in a call. The leader is the one that started it. */
    public record Seat<V>(CompletableFuture<V> call, boolean isLeader) {}

    /** A seat on the call under way, if there is one. */
    public Optional<Seat<V>> find(K key) {
        return Optional.ofNullable(flights.get(key)).map(call -> new Seat<>(call, false));
    }

    /** Joins the call under way, or starts it. */
    public Seat<V> board(K key, Supplier<CompletableFuture<V>> start) {
        var call = new CompletableFuture<V>();
        CompletableFuture<V> earlier = flights.putIfAbsent(key, call);
        if (earlier != null) {
            return new Seat<>(earlier, false);
        }
        var unused = start.get().thenAccept(call::complete);
        return new Seat<>(call, true);
    }

    /** Lets the next miss make a call of its own. */
    public void land(K key, Seat<V> seat) {
        flights.remove(key, seat.call());
    }
}
