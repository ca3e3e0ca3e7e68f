package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.routing.Selection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a request's names, a route and a client's limits make of a plan. */
class RouterTest {
    private final Cluster cluster = new Cluster("", List.of("a", "b", "c", "d categories: [news]"), """
            routes: {thrifty: {tiers: [[a, b], [c]]}, quick: {tiers: [[a, b, c]], quorum: 2}},
            search: {clients: {
              any: {key: any-0123456789abc},
              routed: {key: routed-0123456789, route: thrifty},
              narrow: {key: narrow-0123456789, resources: [b, d]},
              news: {key: news-0123456789ab, resources: [d]}}}""");

    /** A tier is its resources and its quorum. Those in brackets are listed as not allowed. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                                        | client | route   | named | in categories | plan
            without a route, the general resources are asked   | any    |         |       |               | abc3
            a client follows its route                         | routed |         |       |               | ab2 c1
            or the one that it names                           | routed | quick   |       |               | abc2
            names narrow a route                               | routed |         | a c   |               | a1 c1
            and its quorum                                     | any    | quick   | c     |               | c1
            a named resource that it lacks joins the first tier | routed |        | c d   |               | d1 c1
            a category only narrows it                         | routed |         |       | c d           | c1
            a default route gives way if it has none of them   | routed |         |       | d             | d1
            a client's other resources are left out            | narrow | thrifty |       |               | b1
            and so are those of a category                     | narrow |         |       | a b           | b1
            one that it names is listed but not asked          | narrow |         | a b   |               | b1 (a)
            even if that leaves nothing                        | narrow |         | a     |               | (a)
            a route that it may not use at all says so         | news   | thrifty |       |               | (abc)
            with no general resource, it asks all of its own   | news   |         |       |               | d1
            """)
    void plans(String behaviour, String client, String route, String named, String inCategories, String expected) {
        var selection = new Selection(
                Optional.ofNullable(route).map(name -> Selection.routeNamed(name, cluster.settings.routes())),
                setOf(named),
                Set.of(),
                setOf(inCategories));

        Plan plan = cluster.broker().router.plan(Optional.of(cluster.client(client)), selection);

        String refused = namesOf(plan.listed().stream()
                .filter(resource -> !plan.resources().contains(resource))
                .toList());
        String tiers = plan.tiers().stream()
                .map(tier -> namesOf(plan.resourcesOf(tier)) + tier.quorum())
                .collect(Collectors.joining(" "));
        assertThat((tiers + (refused.isEmpty() ? "" : " (" + refused + ")")).strip())
                .as(behaviour)
                .isEqualTo(expected);
    }

    @Test
    void aResourceThatIsNotAllowedIsNotServedFromAnyCacheEither() {
        Cluster.Broker broker = cluster.broker();
        broker.searchAs("any", "kite", "a", "b");

        Cluster.Seen seen = broker.searchAs("narrow", "kite", "a", "b");

        assertThat(seen.statuses()).isEqualTo("skipped hit");
        assertThat(seen.reasons()).containsExactly("not allowed for this client");
        assertThat(seen.response().results()).flatMap(MergedResult::resources).containsExactly("b");
    }

    private static Set<String> setOf(String names) {
        return names == null ? Set.of() : Set.of(names.split(" "));
    }

    private static String namesOf(List<Resource> resources) {
        return resources.stream().map(Resource::name).collect(Collectors.joining());
    }
}
