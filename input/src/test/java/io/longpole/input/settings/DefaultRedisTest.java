package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultRedisTest {
    @ParameterizedTest
    @CsvSource({"SHARDS, 2, true", "PASSWORD, secret, true", "URL, redis://127.0.0.1:6379, false"})
    void onlyAUrlNamesARedis(String setting, String value, boolean isDefault) {
        Settings settings = Settings.load(
                Optional.empty(), Map.of("LONGPOLE_RESOURCES_A_TYPE", "mock", "LONGPOLE_REDIS_" + setting, value));

        assertThat(!settings.redis().access().hasUrl()).isEqualTo(isDefault);
    }
}
