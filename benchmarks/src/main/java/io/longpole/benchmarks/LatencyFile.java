package io.longpole.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/** The file of {@code --latencies}: a heading, and then rows of a resource and its milliseconds. */
final class LatencyFile {

    private LatencyFile() {}

    /** In the order of the file. */
    static Map<String, List<Integer>> millisByResource(Path latencies) throws IOException {
        try (InputStream file = Files.newInputStream(latencies);
                InputStream text = latencies.toString().endsWith(".gz") ? new GZIPInputStream(file) : file) {
            return new String(text.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .filter(line -> !line.isBlank())
                    .map(line -> line.split("[\t,]", -1))
                    .collect(Collectors.groupingBy(
                            row -> row[0],
                            LinkedHashMap::new,
                            Collectors.mapping(
                                    row -> (int) Math.ceil(Double.parseDouble(row[1])), Collectors.toList())));
        }
    }
}
