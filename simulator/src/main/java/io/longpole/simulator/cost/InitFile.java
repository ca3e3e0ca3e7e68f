package io.longpole.simulator.cost;

import io.longpole.core.latency.Distribution;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.query.QueryText;
import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import io.longpole.simulator.log.QueryLog;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An initialisation file of the simulator in Bakkal's thesis (Tables 4.2 and 4.3). Its first line gives the cache size
 * and the warm-up. Then comes one line with a lower and an upper cost for each resource, or a line for each query, as in
 * {@code red shoes == 0.11 0.29}. Costs are taken as seconds.
 *
 * @param size in whole queries
 */
public record InitFile(long size, long warmup, CostSource costs) {
    private static final String EQUALS = "==";
    private static final Pattern FIRST_LINE = Pattern.compile("\\h*([1-9]\\d{0,11})\\h+(\\d{1,12})\\h*");
    private static final Pattern SPACES = Pattern.compile("\\h+");
    private static final Pattern COST = Pattern.compile("(\\d{1,9}([.,]\\d*)?|[.,]\\d+)([eE]-\\d{1,2}|[eE]\\+?0?\\d)?");

    /** Reads the file for a log, whose queries it must all list if it lists any. */
    public static InitFile read(Path path, @Nullable Charset encoding, QueryLog log, Draws draws) {
        try (TextFile file = TextFile.open(path, encoding)) {
            Line first = nextFilled(file);
            Matcher counts = FIRST_LINE.matcher(first == null ? "" : first.text());
            if (!counts.matches()) {
                throw file.fault("must start with the cache size and the warm-up, as in 1000 300000");
            }
            Line second = nextFilled(file);
            if (second == null) {
                throw file.fault("holds no costs");
            }
            return new InitFile(
                    Long.parseLong(counts.group(1)),
                    Long.parseLong(counts.group(2)),
                    second.text().contains(EQUALS)
                            ? listed(file, second, log, draws)
                            : ranges(file, second).costsOf(log, draws));
        }
    }

    private static Profile ranges(TextFile file, Line line) {
        double[] bounds = millisOf(file, line, line.text(), 2 * ResourceSet.LIMIT);
        boolean pairs = bounds.length % 2 == 0
                && IntStream.range(0, bounds.length / 2).allMatch(pair -> bounds[2 * pair] <= bounds[2 * pair + 1]);
        if (!pairs) {
            throw file.fault(line.number(), "expected a lower and then an upper cost for each resource");
        }
        Line further = nextFilled(file);
        if (further != null) {
            throw file.fault(further.number(), "nothing may follow the line of cost ranges");
        }
        return new Profile(IntStream.range(0, bounds.length / 2)
                .mapToObj(resource -> Profile.Resource.free(
                        nameOf(resource), new Distribution.Uniform(bounds[2 * resource], bounds[2 * resource + 1])))
                .toList());
    }

    private static CostSource listed(TextFile file, Line first, QueryLog log, Draws draws) {
        Map<String, double[]> byText = new HashMap<>();
        int resources = 0;
        for (Line line = first; line != null; line = nextFilled(file)) {
            int split = line.text().lastIndexOf(EQUALS);
            if (split < 0) {
                throw file.fault(line.number(), "expected a query, == and a cost for each resource");
            }
            double[] millis = millisOf(file, line, line.text().substring(split + EQUALS.length()), ResourceSet.LIMIT);
            resources = byText.isEmpty() ? millis.length : resources;
            if (millis.length != resources) {
                throw file.fault(
                        line.number(), "has " + millis.length + " costs, but the lines above have " + resources);
            }
            byText.putIfAbsent(log.spell(line.text().substring(0, split)), millis);
        }

        double[][] byQuery = new double[log.distinctQueries()][];
        for (int query = 0; query < byQuery.length; query++) {
            double[] millis = byText.get(log.text(query));
            if (millis == null) {
                throw file.fault("has no costs for " + Line.quote(log.text(query)) + ", which is in "
                        + log.provenance().name());
            }
            byQuery[query] = millis;
        }
        List<String> names =
                IntStream.range(0, resources).mapToObj(InitFile::nameOf).toList();
        return new ModelledCosts(
                log,
                names,
                (resource, seed, request) -> byQuery[log.query(request)][resource],
                new double[resources],
                draws);
    }

    private static double[] millisOf(TextFile file, Line line, String costs, int limit) {
        List<String> cells = List.of(SPACES.split(QueryText.normalize(costs), -1));
        if (cells.size() > limit) {
            throw file.fault(line.number(), "more than the limit of " + ResourceSet.LIMIT + " resources");
        }
        for (String cell : cells) {
            if (!COST.matcher(cell).matches()) {
                throw file.fault(line.number(), Line.quote(cell) + " is not a cost such as 0.25");
            }
        }
        return cells.stream()
                .mapToDouble(cell -> 1000 * Double.parseDouble(cell.replace(',', '.')))
                .toArray();
    }

    private static String nameOf(int resource) {
        return "r" + (resource + 1);
    }

    private static @Nullable Line nextFilled(TextFile file) {
        Line line = file.next();
        while (line != null && line.text().isBlank()) {
            line = file.next();
        }
        return line;
    }
}
