package io.longpole.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Rate;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** What the engine relies on. The store in Redis and the one in memory both pass it. */
public abstract class StoreContract {
    private static final QueryKey KEY = new QueryKey("kite", Map.of());
    private static final RequestReport REQUEST = new RequestReport(KEY, 1, List.of("a"), List.of());
    private static final SuspensionScope EVERYONE = new SuspensionScope("a", "s1", "");
    private static final SuspensionScope USER = new SuspensionScope("a", "s1", "user");

    protected abstract Store store();

    protected abstract void purge();

    protected abstract void pass(Duration time) throws InterruptedException;

    @Test
    void anEntryIsFoundUnderItsOwnKeyAndResourceAlone() {
        assertThat(write(1, claim(1, "").start())).isOne();

        assertThat(store().lookUp(KEY.id(), List.of("a", "b")).join()).isEqualTo(Map.of("a", entry(1)));
        assertThat(store().readVersions(KEY.id(), List.of("a", "b")).join()).isEqualTo(Map.of("a", 1L));
        assertThat(store().lookUp(new QueryKey("kite", Map.of("pageno", "2")).id(), List.of("a"))
                        .join())
                .isEmpty();
    }

    @Test
    void theFirstClaimGetsTheLockAndOthersItsEntry() {
        LockResults first = claim(1, "");

        assertThat(first.results()).containsExactly(new LockResult.Granted());
        assertThat(first.start().isFromRedis()).isTrue();
        assertThat(resultOf(2, "")).isEqualTo(new LockResult.Busy("1"));
        write(1, first.start());
        assertThat(resultOf(2, "1")).isEqualTo(new LockResult.Answered(entry(1)));
    }

    @Test
    void anEntryThatWasFoundWantingIsFetchedAgain() {
        write(1, claim(1, "").start());

        assertThat(resultOf(new LockRequest(lock(2), true, 1, "", EVERYONE))).isEqualTo(new LockResult.Granted());
    }

    @Test
    void aFailureReachesThoseWhoWaitedAndNobodyLater() {
        claim(1, "");
        claim(2, "");

        store().unlockFailed(lock(1), "ERROR HTTP 500").join();

        assertThat(resultOf(2, "1")).isEqualTo(new LockResult.Failed("ERROR HTTP 500"));
        assertThat(resultOf(3, "")).isEqualTo(new LockResult.Granted());
    }

    @Test
    void anAnswerCanBeShownOrHandedOverWithoutBeingStored() {
        claim(1, "");
        claim(2, "");

        store().show(lock(1), entry(1), Duration.ofMinutes(1)).join();
        assertThat(resultOf(3, "")).isEqualTo(new LockResult.Answered(entry(1)));
        store().unlockAnswered(lock(1), entry(1)).join();

        assertThat(resultOf(2, "1")).isEqualTo(new LockResult.Answered(entry(1)));
        assertThat(store().lookUp(KEY.id(), List.of("a")).join()).isEmpty();
    }

    @Test
    void aLockLapsesAndItsFormerHolderCannotGiveUpTheNext() throws InterruptedException {
        claim(1, "");
        pass(FillLock.LIFETIME.plusMillis(50));

        assertThat(resultOf(2, "1")).isEqualTo(new LockResult.Granted());
        store().unlockFailed(lock(1), "ERROR late").join();
        assertThat(resultOf(3, "")).isEqualTo(new LockResult.Busy("2"));
    }

    @Test
    void aPurgeChangesAMarkAndKeepsOutCallsFromBeforeIt() {
        CallStart before = claim(1, "").start();
        Map<Integer, String> marks = marks();

        purge();

        assertThat(write(1, before)).isZero();
        assertThat(marks()).isNotEqualTo(marks);
    }

    @Test
    void aClaimThatArrivesAfterAPurgeHandsOverNoAnswerFromBeforeIt() throws InterruptedException {
        CallStart before = claim(1, "").start();
        store().unlockFailed(lock(1), "ERROR").join();
        purge();
        pass(Duration.ofMillis(1));
        claim(2, "");
        assertThat(resultOf(3, "")).isEqualTo(new LockResult.Busy("2"));

        write(2, before);

        assertThat(resultOf(3, "2")).isEqualTo(new LockResult.Granted());
    }

    @Test
    void aRateBooksLaterTurnsOnlyForThoseWhoWouldWait() {
        var rate = new Rate(1, Duration.ofHours(1));

        assertThat(store().book("a", rate, Duration.ZERO).join()).isEqualTo(new Booking(Duration.ZERO, true));
        Booking refused = store().book("a", rate, Duration.ofMinutes(1)).join();
        Booking later = store().book("a", rate, Duration.ofHours(1)).join();

        assertThat(refused.isBooked()).isFalse();
        assertThat(later.isBooked()).isTrue();
        assertThat(List.of(refused.delay(), later.delay()))
                .allSatisfy(delay -> assertThat(delay).isBetween(Duration.ofMinutes(50), Duration.ofHours(1)));
    }

    @Test
    void aSuspensionHoldsForItsIdentityAndSettingsAndIsNeverShortened() {
        suspend(USER, Duration.ofHours(1));
        suspend(USER, Duration.ofSeconds(1));

        assertThat(resultFor(USER)).isInstanceOfSatisfying(LockResult.Suspended.class, suspended -> {
            assertThat(suspended.isForEveryone()).isFalse();
            assertThat(suspended.notice().left()).isGreaterThan(Duration.ofMinutes(50));
        });
        assertThat(store().isSuspended(EVERYONE).join()).isFalse();

        suspend(EVERYONE, Duration.ofHours(1));

        assertThat(resultFor(new SuspensionScope("a", "s1", "other"))).isInstanceOf(LockResult.Suspended.class);
        assertThat(resultFor(new SuspensionScope("a", "s2", "user"))).isEqualTo(new LockResult.Granted());
    }

    private void suspend(SuspensionScope scope, Duration length) {
        store().suspend(scope, new SuspensionNotice(SuspensionCause.RATE_LIMITED, "why", "HTTP 429", length))
                .join();
    }

    private Map<Integer, String> marks() {
        var marks = new ConcurrentHashMap<Integer, String>();
        store().readPurgeMarks(marks::put).join();
        return marks;
    }

    private int write(long version, CallStart start) {
        return store().write(REQUEST, List.of(entry(version)), start).join();
    }

    private LockResults claim(long version, String awaited) {
        return store().claim(KEY.id(), List.of(new LockRequest(lock(version), true, 0, awaited, EVERYONE)))
                .join();
    }

    private LockResult resultOf(long version, String awaited) {
        return claim(version, awaited).results().get(0);
    }

    private LockResult resultFor(SuspensionScope caller) {
        return resultOf(new LockRequest(lock(9), false, 0, "", caller));
    }

    private LockResult resultOf(LockRequest request) {
        return store().claim(KEY.id(), List.of(request)).join().results().get(0);
    }

    private static FillLock lock(long version) {
        return new FillLock(KEY.id(), "a", "print", version);
    }

    private static StoredEntry entry(long version) {
        return new StoredEntry(
                new EntryHeader("a", version, 100, 1_000, 0, 1, Long.MAX_VALUE, "print"),
                ByteBuffer.wrap("answer".getBytes(UTF_8)));
    }
}
