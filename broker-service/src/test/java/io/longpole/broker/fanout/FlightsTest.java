package io.longpole.broker.fanout;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.fanout.Flights.Seat;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FlightsTest {
    private final Flights<String, String> flights = new Flights<>();
    private final Patience patience =
            new Patience.Source(Duration.ofSeconds(1), (delay, action) -> () -> {}, new SimpleMeterRegistry()).fresh();

    @Test
    void aClosedCallTakesNoMoreRequestsButIsUnderWayUntilItLands() {
        Seat<String> before = flights.board("key", patience);
        assertThat(flights.board("key", patience).call()).isSameAs(before.call());

        flights.closeAll();
        Seat<String> after = flights.board("key", patience);
        assertThat(after.isLeader()).isTrue();

        flights.land("key", after);
        assertThat(flights.isEmpty()).isFalse();
        flights.land("key", before);
        assertThat(flights.isEmpty()).isTrue();
    }

    @Test
    void aCallThatIsNotSharedIsUnderWayTooAndLeavesTheSharedOneAlone() {
        Seat<String> alone = flights.leadAlone(patience);
        assertThat(flights.isEmpty()).isFalse();
        flights.board("key", patience);

        flights.land("key", alone);

        assertThat(flights.find("key")).isPresent();
    }
}
