package io.longpole.store.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.RedisAccess.Node;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionFactoryTest {
    @ParameterizedTest
    @CsvSource({"redis-0.internal,true", "10.0.0.7,true", "fd00::7,true", "redis_primary,false", "?,false", "a b,false"
    })
    void anAnnouncedNameIsUsedOnlyIfItIsAHost(String announced, boolean isHost) {
        assertThat(ConnectionFactory.hasHost(new Node(announced, 6379))).isEqualTo(isHost);
    }
}
