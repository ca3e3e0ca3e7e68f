package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManagerMembershipTest extends StoreFixture {
    @ParameterizedTest
    @CsvSource({"1, 1, 0, 0", "3, 1, 1, 1", "8, 3, 3, 2"})
    void theShardsAreDividedEvenlyAndTheOddOnesStayWithTheOldest(int shards, int first, int second, int third) {
        assertThat(dues(managers(shards))).containsExactly(first, second, third);
    }

    @Test
    void aManagerThatLeavesOrFallsSilentIsNoLongerCounted() {
        List<ManagerMembership> managers = managers(6);
        redis.call("CONFIG", "SET", "maxmemory", "1");

        await(managers.get(2).leave());
        assertThat(dues(managers.subList(0, 2))).containsExactly(3, 3);

        redis.call("CONFIG", "SET", "maxmemory", "0");
        redis.strings("ZRANGE", "lp:{0}:managers", 0, -1)
                .forEach(name -> redis.call("ZADD", "lp:{0}:managers", 1, name));
        assertThat(dues(managers.subList(1, 2))).containsExactly(6);
        assertThat(redis.call("PTTL", "lp:{0}:managers").toLong()).isPositive();
    }

    private static List<ManagerMembership> managers(int shards) {
        List<ManagerMembership> managers = IntStream.range(0, 3)
                .mapToObj(second -> new ManagerMembership(redis.shards(shards), Instant.ofEpochSecond(second)))
                .toList();
        dues(managers);
        return managers;
    }

    private static List<Integer> dues(List<ManagerMembership> managers) {
        return managers.stream().map(manager -> await(manager.renew())).toList();
    }
}
