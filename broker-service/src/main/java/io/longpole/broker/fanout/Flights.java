package io.longpole.broker.fanout;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The calls that are under way in this broker, so that concurrent misses share one.
 *
 * <p>A call stays here after it has answered, until its leader has stored the answer and {@linkplain #land lands} it.
 * So there is no moment at which an answer is in neither place. Any thread may call the methods.
 */
public final class Flights<K, V> {
    private final Map<K, Seat<V>> flights = new ConcurrentHashMap<>();

    /** Also those that nobody can join, whose answers a stopping broker must wait for just the same. */
    private final Set<Seat<V>> underWay = ConcurrentHashMap.newKeySet();

    /** A request's part in a call. The leader is the one that must complete it. */
    public record Seat<V>(CompletableFuture<V> call, boolean isLeader, Patience leadersPatience) {
        /** A call that nobody else can join, and whose answer will not be stored. */
        public static <V> Seat<V> alone(Patience patience) {
            return new Seat<>(new CompletableFuture<>(), true, patience);
        }

        /** Takes a seat that was found, so that the leader's waits for Redis count as this request's too. */
        public Seat<V> take(Patience patience) {
            patience.join(leadersPatience, call);
            return this;
        }

        private Seat<V> forFollower() {
            return new Seat<>(call, false, leadersPatience);
        }
    }

    /** A seat on the call under way, if there is one. */
    public Optional<Seat<V>> find(K key) {
        return Optional.ofNullable(flights.get(key)).map(Seat::forFollower);
    }

    /** Joins the call under way, or leads a new one. */
    public Seat<V> board(K key, Patience patience) {
        Seat<V> own = leadAlone(patience);
        Seat<V> earlier = flights.putIfAbsent(key, own);
        if (earlier == null) {
            return own;
        }
        underWay.remove(own);
        return earlier.forFollower().take(patience);
    }

    /** Leads a call that nobody else can join. It must be landed like any other. */
    public Seat<V> leadAlone(Patience patience) {
        Seat<V> own = Seat.alone(patience);
        underWay.add(own);
        return own;
    }

    /** Lets the next miss make a call of its own. The seat is the leader's. */
    public void land(K key, Seat<V> seat) {
        flights.remove(key, seat);
        underWay.remove(seat);
    }

    /** Lets no further request join the calls under way. Those on board still get their answers. */
    public void closeAll() {
        flights.clear();
    }

    /** Whether every call has landed, those that were closed included. */
    public boolean isEmpty() {
        return underWay.isEmpty();
    }
}
