package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RouteSettings.Tier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutesAndClientsTest {
    private static final String KEY = "key: 0123456789abcdef";

    @TempDir
    Path folder;

    @Test
    void aRouteWaitsForAllOfEachTierAndOneResultUnlessToldOtherwise() throws IOException {
        Settings settings = load(
                "routes: {plain: {tiers: [[a, B], paid]}, own: {tiers: [[a, b], [paid]], quorum: [1, all], min-results: 5, wait: 2s}}");

        assertThat(settings.routes())
                .containsExactly(
                        new RouteSettings(
                                "plain",
                                List.of(new Tier(List.of("a", "b"), 2), new Tier(List.of("paid"), 1)),
                                1,
                                Optional.empty()),
                        new RouteSettings(
                                "own",
                                List.of(new Tier(List.of("a", "b"), 1), new Tier(List.of("paid"), 1)),
                                5,
                                Optional.of(Duration.ofSeconds(2))));
    }

    @ParameterizedTest
    @CsvSource({
        "2/day, 2, DAY",
        "49.50 / Month, 49.5, MONTH",
        ".000000001/d, 0.000000001, DAY",
        "0/day, 0, DAY",
        "1000000/month, 1000000, MONTH"
    })
    void aBudgetIsExact(String text, String amount, Budget.Period period) throws IOException {
        Budget budget = load("search: {clients: {bot: {" + KEY + ", budget: " + text + "}}}")
                .search()
                .clients()
                .get(0)
                .budget()
                .orElseThrow();

        assertThat(budget.amount()).hasToString(amount);
        assertThat(budget.period()).isEqualTo(period);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            routes: {r: {tiers: [[a], [nope]]}}                        | routes.r.tiers.1: expected a resource's name (a, b, paid), not 'nope'
            routes: {r: {tiers: [[a, b]], quorum: 3}}                  | routes.r.quorum: 3 is above the size of the tier [a, b]
            routes: {r: {tiers: [[a, b], [paid]], quorum: 2}}          | routes.r.quorum: 2 is above the size of the tier [paid]; a list
            routes: {r: {tiers: [a, b, paid], quorum: [1, 1]}}         | routes.r.quorum: needs one value for all tiers
            routes: {r: {tiers: [a], quorum: 0}}                       | routes.r.quorum: expected a whole number from 1
            routes: {r: {tiers: [[a], [b, a]]}}                        | routes.r.tiers.1: a is in the route twice
            routes: {r: {tiers: [[a], []]}}                            | routes.r.tiers.1: a tier needs at least one resource
            routes: {r: {tiers: a}}                                    | routes.r.tiers: needs a list of tiers
            routes: {r: {tiers: [a], min-results: 0}}                  | routes.r.min-results: expected a whole number from 1
            routes: {None: {tiers: [a]}}                               | routes.None: cannot be a route's name
            routes: {r: {tiers: [a]}, R: {tiers: [b]}}                 | routes.R: differs from another name only in case
            search: {default-route: r}                                 | search.default-route: expected a route's name (there is none)
            search: {clients: }                                        | search.clients: is empty
            search: {clients: {bot: {budget: 1/day}}}                  | search.clients.bot.key: is required
            search: {clients: {bot: {KEY}, twin: {KEY}}}               | search.clients.twin.key: is also another client's
            search: {clients: {bot: {KEY, resources: []}}}             | search.clients.bot.resources: is empty
            search: {clients: {bot: {KEY, resources: [nope]}}}         | search.clients.bot.resources: expected a resource's name
            search: {clients: {bot: {KEY, route: nope}}}               | search.clients.bot.route: expected a route's name
            search: {clients: {bot: {KEY, budget: }}}                  | search.clients.bot.budget: is empty
            search: {clients: {bot: {KEY, budget: 5/week}}}            | search.clients.bot.budget: expected an amount
            search: {clients: {bot: {KEY, budget: 5/m}}}               | search.clients.bot.budget: expected an amount
            search: {clients: {bot: {KEY, budget: -1/day}}}            | search.clients.bot.budget: expected an amount
            search: {clients: {bot: {KEY, budget: 1000001/day}}}       | search.clients.bot.budget: expected an amount
            search: {clients: {bot: {KEY, budget: 1/day, resources: a}}} | search.clients.bot.budget: has nothing to count
            """)
    void aFaultIsRefusedWithItsLine(String yaml, String message) {
        assertThatThrownBy(() -> load(yaml.replace("KEY", KEY)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 3: longpole." + message)
                .hasMessageNotContaining("0123456789abcdef");
    }

    @Test
    void aResourcesBudgetNeedsAFee() {
        assertThatThrownBy(() -> Settings.load(
                        Optional.empty(),
                        Map.of("LONGPOLE_RESOURCES_A_TYPE", "mock", "LONGPOLE_RESOURCES_A_BUDGET", "1/day")))
                .hasMessageContaining("longpole.resources.a.budget: has nothing to count");
    }

    private Settings load(String line) throws IOException {
        Path file = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  resources: {a: {type: mock}, b: {type: mock}, paid: {type: mock, fee: 0.008}}
                  %s
                """.formatted(line));
        return Settings.load(Optional.of(file), Map.of());
    }
}
