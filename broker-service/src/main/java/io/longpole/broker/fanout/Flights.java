package io.longpole.broker.fanout;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The calls that are under way in this broker, so that concurrent misses share one.
 *
 * <p>A call stays here after it has answered, until its leader has stored the answer and {@linkplain #land lands} it.
 * So there is no moment at which an answer is in neither place. Any thread may call the methods.
 */
public final class Flights<K, V> {
    private final Map<K, CompletableFuture<V>> flights = new ConcurrentHashMap<>();

    /** A request's part in a call. The leader is the one that must complete it. */
    public record Seat<V>(CompletableFuture<V> call, boolean isLeader) {
        /** A call that nobody else can join. */
        public static <V> Seat<V> alone() {
            return new Seat<>(new CompletableFuture<>(), true);
        }
    }

    /** A seat on the call under way, if there is one. */
    public Optional<Seat<V>> find(K key) {
        return Optional.ofNullable(flights.get(key)).map(call -> new Seat<>(call, false));
    }

    /** Joins the call under way, or leads a new one. */
    public Seat<V> board(K key) {
        Seat<V> own = Seat.alone();
        CompletableFuture<V> earlier = flights.putIfAbsent(key, own.call());
        return earlier == null ? own : new Seat<>(earlier, false);
    }

    /** Lets the next miss make a call of its own. */
    public void land(K key, Seat<V> seat) {
        flights.remove(key, seat.call());
    }

    /** Lets no further request join the calls under way. Those on board still get their answers. */
    public void closeAll() {
        flights.clear();
    }

    public boolean isEmpty() {
        return flights.isEmpty();
    }
}
