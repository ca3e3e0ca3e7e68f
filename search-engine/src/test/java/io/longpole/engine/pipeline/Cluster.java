package io.longpole.engine.pipeline;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.routing.Router;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.store.Account;
import io.longpole.engine.store.Charge;
import io.longpole.engine.store.CountingListener;
import io.longpole.engine.store.EntryCodec;
import io.longpole.engine.store.InMemoryAgreement;
import io.longpole.engine.store.InMemorySpend;
import io.longpole.engine.store.InMemoryStore;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.ManualScheduler;
import io.longpole.engine.time.Workers;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Brokers on one store and one manual clock, in front of resources that do what a script says. */
final class Cluster {
    private static final EntryCodec PLAIN = new EntryCodec() {
        @Override
        public ByteBuffer encode(PackedPage page) {
            return PackedResult.toBlock(page.results());
        }

        @Override
        public Optional<PackedPage> decode(ByteBuffer body) {
            return PackedResult.fromBlock(body.duplicate()).map(results -> new PackedPage(results, PageDetails.NONE));
        }

        @Override
        public int decodedBytes(ByteBuffer body) {
            return body.remaining();
        }
    };

    final ManualScheduler scheduler = new ManualScheduler();
    final InMemoryStore store = new InMemoryStore(scheduler);

    final InMemorySpend spend = new InMemorySpend(store);
    final InMemoryAgreement agreement = new InMemoryAgreement(store);
    /** The resource of each call so far. */
    final List<String> calls = new ArrayList<>();

    /** The query of each. */
    final List<UpstreamQuery> sent = new ArrayList<>();

    /** A resource's results, in place of those that its script counts. */
    final Map<String, Function<UpstreamQuery, List<Result>>> answers = new HashMap<>();

    PageDetails details = PageDetails.NONE;
    String content = "";
    Supplier<String> titles = () -> "call " + calls.size();

    final Settings settings;
    private final Map<String, Deque<String>> scripts = new HashMap<>();

    /** Each resource is its name and then settings in YAML's flow style, as in "a wait: 1s". */
    Cluster(String cache, String... resources) {
        this(cache, List.of(resources), "");
    }

    /** The rest is further settings under "longpole". */
    Cluster(String cache, List<String> resources, String rest) {
        String all = resources.stream()
                .map(resource -> (resource + " ").split(" ", 2))
                .map(words -> "%s: {type: json, url: 'http://h/?q={query}', results: /, fields: {url: '{/u}'}, %s}"
                        .formatted(words[0], words[1]))
                .collect(Collectors.joining(", "));
        try {
            Path file = Files.writeString(
                    Files.createTempFile("longpole-", ".yaml"),
                    "{longpole: {cache: {key-secret: sixteen-characters, %s}, resources: {%s}, %s}}"
                            .formatted(cache, all, rest));
            settings = Settings.load(Optional.of(file), Map.of());
            Files.delete(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Sets what a resource's next calls do; the last step repeats. A step is its milliseconds, and then its number of results, if not one, or the kind of its failure
     * if it has one: "40", "40:3" or "40:UNREACHED". Without a script, a call takes 10.
     */
    Cluster script(String resource, String steps) {
        scripts.put(resource, new ArrayDeque<>(List.of(steps.split(" +"))));
        return this;
    }

    Broker broker() {
        return new Broker(Long.MAX_VALUE);
    }

    Broker brokerHolding(long bytes) {
        return new Broker(bytes);
    }

    ClientSettings client(String name) {
        return settings.search().clients().stream()
                .filter(client -> client.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** What a client or resource has spent and saved in its current period, as in "0.3 0". */
    String spentAndSaved(String name) {
        Account account = Stream.concat(
                        settings.search().clients().stream().map(Account::of),
                        settings.resources().stream().map(Account::of))
                .filter(known -> known.name().equals(name))
                .findFirst()
                .orElseThrow();
        LocalDate today = Charge.dayOf(scheduler.currentTimeMillis());
        return spend.spent(account, today) + " " + spend.saved(account, today);
    }

    void pass(long millis) {
        scheduler.advance(Duration.ofMillis(millis));
    }

    private CompletableFuture<Page> call(String resource, UpstreamQuery query, Duration timeout) {
        calls.add(resource);
        sent.add(query);
        Deque<String> script = scripts.getOrDefault(resource, new ArrayDeque<>(List.of("10")));
        String[] step = (script.size() > 1 ? script.remove() : script.element()).split(":", -1);
        Duration takes = Duration.ofMillis(Long.parseLong(step[0]));
        boolean fails = step.length > 1 && !step[1].matches("\\d+");
        var page = new Page(
                answers.containsKey(resource)
                        ? answers.get(resource).apply(query)
                        : IntStream.range(0, step.length == 1 || fails ? 1 : Integer.parseInt(step[1]))
                                .mapToObj(i -> new Result(
                                        "https://" + resource + ".example/" + "x".repeat(i),
                                        titles.get(),
                                        content,
                                        "",
                                        ""))
                                .toList(),
                details,
                "",
                Duration.ZERO);
        var answer = new CompletableFuture<Page>();
        scheduler.schedule(
                timeout, () -> answer.completeExceptionally(new CallException(CallException.Kind.TIMEOUT, "timeout")));
        scheduler.schedule(takes, () -> {
            if (!fails) {
                answer.complete(page);
            } else {
                answer.completeExceptionally(new CallException(CallException.Kind.valueOf(step[1]), step[1]));
            }
        });
        return answer;
    }

    /** A response, and how long it took. */
    record Seen(SearchResponse response, long millis) {
        List<String> reasons() {
            return response.resources().stream()
                    .filter(ResourceResult.Unanswered.class::isInstance)
                    .map(result -> ((ResourceResult.Unanswered) result).reason())
                    .toList();
        }

        /** The results' titles, with spaces between. */
        String titles() {
            return response.results().stream()
                    .map(merged -> merged.result().title())
                    .collect(Collectors.joining(" "));
        }

        /** Such as "hit miss". */
        String statuses() {
            return response.resources().stream()
                    .filter(ResourceResult::isListed)
                    .map(result -> result.status().label())
                    .collect(Collectors.joining(" "));
        }
    }

    final class Broker {
        final SearchEngine engine;
        final List<Resource> resources;
        final Router router;

        private Broker(long heldBytes) {
            var access = new StoreAccess(
                    store, spend, agreement, PLAIN, settings.redis().timeout(), scheduler, new CountingListener());
            resources = settings.resources().stream()
                    .map(resource ->
                            new Resource(resource, (query, timeout) -> call(resource.name(), query, timeout), access))
                    .toList();
            router = new Router(settings, resources);
            engine = new SearchEngine(
                    settings,
                    resources,
                    access,
                    new Workers(Runnable::run, scheduler::currentLoop),
                    heldBytes,
                    List.of());
            engine.start();
            pass(1);
        }

        Seen search(String query) {
            return search(UpstreamQuery.plain(query), "");
        }

        Seen search(UpstreamQuery query, String cacheControl) {
            return scheduler.finish(begin(query, cacheControl));
        }

        CompletableFuture<Seen> begin(String query) {
            return begin(UpstreamQuery.plain(query), "");
        }

        SearchRequest request(UpstreamQuery query, String cacheControl) {
            return new SearchRequest(
                    query.query(),
                    query,
                    Optional.empty(),
                    router.plan(Optional.empty(), Selection.NONE),
                    OptionalInt.empty(),
                    Optional.empty(),
                    CacheControl.parse(cacheControl));
        }

        /** A request of a client, or of none if the name is empty, that names these resources. */
        SearchRequest requestOf(String client, String query, String... named) {
            Optional<ClientSettings> caller = client.isEmpty() ? Optional.empty() : Optional.of(client(client));
            Plan plan = router.plan(caller, new Selection(Optional.empty(), Set.of(named), Set.of(), Set.of()));
            return new SearchRequest(
                    query,
                    UpstreamQuery.plain(query),
                    caller,
                    plan,
                    OptionalInt.empty(),
                    Optional.empty(),
                    CacheControl.NONE);
        }

        Seen searchAs(String client, String query, String... named) {
            return scheduler.finish(begin(requestOf(client, query, named)));
        }

        private CompletableFuture<Seen> begin(UpstreamQuery query, String cacheControl) {
            return begin(request(query, cacheControl));
        }

        CompletableFuture<Seen> begin(SearchRequest request) {
            long start = scheduler.elapsedMillis();
            return engine.search(request).thenApply(response -> new Seen(response, scheduler.elapsedMillis() - start));
        }
    }
}
