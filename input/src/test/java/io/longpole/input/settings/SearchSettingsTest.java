package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.SearchSettings.MergeRule;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchSettingsTest {
    @Test
    void byDefaultAnyoneButAnotherSitesScriptMaySearch() {
        assertThat(read("", Map.of()))
                .isEqualTo(new SearchSettings(
                        MergeRule.SEARXNG,
                        List.of(),
                        List.of(),
                        4_096,
                        Duration.ofSeconds(4),
                        true,
                        true,
                        Optional.empty(),
                        List.of()));
    }

    @Test
    void eachKindOfQuerySyntaxCanBeTurnedOffAlone() {
        assertThat(List.of(read("bangs: off", Map.of()), read("language-prefix: false", Map.of())))
                .map(settings -> settings.bangs() + " " + settings.languagePrefix())
                .containsExactly("false true", "true false");
    }

    @Test
    void originsAreSpeltAsBrowsersSendThem() {
        assertThat(read("cors-origins: ['HTTPS://App.example:443/', 'http://[::1]:8080', '*']", Map.of())
                        .corsOrigins())
                .containsExactly("https://app.example", "http://[::1]:8080", "*");
    }

    @Test
    void oneVariableMayHoldSeveralKeysWhichNeverPrint() {
        SearchSettings settings = read("api-keys: ${KEYS}", Map.of("KEYS", "first-0123456789, second-0123456789\n"));

        assertThat(settings.apiKeys()).map(Secret::reveal).containsExactly("first-0123456789", "second-0123456789");
        assertThat(settings.toString()).doesNotContain("0123456789");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            merge: best                            | merge: expected one of searxng, rrf
            bangs: never                           | bangs: expected true or false
            max-requests: 0                        | max-requests: expected a whole number from 1
            cors-origins: app.example              | cors-origins: expected '*' or an origin
            cors-origins: https://app.example/page | cors-origins: expected '*' or an origin
            api-keys: hunter2                      | api-keys: a key has 16 to 256
            api-keys: hunter2/hunter2/hunter2      | api-keys: a key has 16 to 256
            api-keys: ${EMPTY}                     | api-keys: is empty
            api-keys: ${UNSET}                     | api-keys: the environment variable UNSET is not set
            api-key: hunter2                       | api-key: unknown setting
            """)
    void aBadSettingIsNamedAndNoKeyIsQuoted(String yaml, String message) {
        assertThatThrownBy(() -> read(yaml, Map.of("EMPTY", "")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 1: " + message)
                .hasMessageNotContaining("hunter2");
    }

    private static SearchSettings read(String yaml, Map<String, String> environment) {
        return SearchSettings.read(Section.parse("test", yaml, new Overrides(environment)), List.of(), List.of());
    }
}
