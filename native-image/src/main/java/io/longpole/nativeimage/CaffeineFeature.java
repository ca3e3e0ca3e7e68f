package io.longpole.nativeimage;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.graalvm.nativeimage.hosted.Feature;
import org.graalvm.nativeimage.hosted.RuntimeReflection;

/**
 * Keeps Caffeine's generated classes. Caffeine spells a class's name from a cache's options and loads it by that name,
 * and Quarkus keeps only the commonest. This keeps them all, so that a new option cannot break the executables.
 */
public final class CaffeineFeature implements Feature {
    private static final String PACKAGE = "com.github.benmanes.caffeine.cache.";

    // How strongly a cache, or one of its nodes, refers to its keys and values.
    private static final List<String> CACHE_STRENGTH = List.of("SS", "SI", "WS", "WI");
    private static final List<String> NODE_STRENGTH = List.of("PS", "PW", "PD", "FS", "FW", "FD");

    private static final List<String> LISTENER = List.of("", "L");
    private static final List<String> STATISTICS = List.of("", "S");
    private static final List<String> MAXIMUM = List.of("", "MS", "MW");
    private static final List<String> EXPIRY = List.of("", "A", "W", "R", "AW", "AR", "WR", "AWR");

    @Override
    public void beforeAnalysis(BeforeAnalysisAccess access) {
        Stream<String> caches = spellings(PACKAGE, List.of(CACHE_STRENGTH, LISTENER, STATISTICS, MAXIMUM, EXPIRY));
        Stream<String> nodes = spellings(PACKAGE, List.of(NODE_STRENGTH, EXPIRY, MAXIMUM));
        Stream.concat(caches, nodes)
                .map(access::findClassByName)
                .filter(Objects::nonNull)
                .forEach(CaffeineFeature::keep);
    }

    private static Stream<String> spellings(String prefix, List<List<String>> parts) {
        return parts.isEmpty()
                ? Stream.of(prefix)
                : parts.get(0).stream().flatMap(part -> spellings(prefix + part, parts.subList(1, parts.size())));
    }

    private static void keep(Class<?> type) {
        RuntimeReflection.register(type);
        RuntimeReflection.register(type.getDeclaredConstructors());
        RuntimeReflection.register(type.getDeclaredFields());
    }
}
