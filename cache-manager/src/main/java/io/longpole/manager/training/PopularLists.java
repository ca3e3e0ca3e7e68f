package io.longpole.manager.training;

import io.longpole.engine.store.QueryKey;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.text.PopularList;
import io.longpole.service.Outage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The lists of popular queries so far, oldest first. A file that has changed is its source's next list. Thread-safe. */
final class PopularLists {
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);
    /** A file that has only just changed may be half written. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    /** One list. Its number rises with each that is read. */
    record Ranking(long number, String source, List<Long> queries) {}

    private final CacheSettings cache;
    private final int kept;
    private final Map<Path, Long> readAsOf = new HashMap<>();
    private final List<Ranking> rankings = new ArrayList<>();
    private final Outage outage = new Outage("Reading a list of popular queries");
    private long count;
    private long checkedNanos = System.nanoTime();

    /** Reads every file, and throws {@link BadInputException} for a bad one. */
    PopularLists(CacheSettings cache, int keptPerSource) {
        this.cache = cache;
        this.kept = keptPerSource;
        cache.policies().popularLists().forEach((source, files) -> files.forEach(file -> read(source, file)));
    }

    /** The lists with a higher number. */
    synchronized List<Ranking> after(long number) {
        if (System.nanoTime() - checkedNanos > CHECK_INTERVAL.toNanos()) {
            checkedNanos = System.nanoTime();
            cache.policies().popularLists().forEach((source, files) -> files.forEach(file -> reread(source, file)));
        }
        return number == count
                ? List.of()
                : rankings.stream().filter(ranking -> ranking.number() > number).toList();
    }

    private void reread(String source, Path file) {
        long modified = file.toFile().lastModified();
        if (modified != readAsOf.getOrDefault(file, 0L)
                && Math.abs(System.currentTimeMillis() - modified) > SETTLING.toMillis()) {
            try {
                read(source, file);
                outage.end();
            } catch (BadInputException e) {
                outage.begin(e);
            }
        }
    }

    private void read(String source, Path file) {
        readAsOf.put(file, file.toFile().lastModified());
        List<Long> queries = PopularList.read(file).stream()
                .map(query ->
                        new QueryKey(cache.canonical(query), Map.of()).id().number())
                .distinct()
                .toList();
        rankings.add(new Ranking(++count, source, queries));
        List<Ranking> ofSource = rankings.stream()
                .filter(ranking -> ranking.source().equals(source))
                .toList();
        if (ofSource.size() > kept) {
            rankings.remove(ofSource.get(0));
        }
    }
}
