package io.longpole.cli.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.longpole.input.text.CsvCell;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a result is printed. JSON and CSV take their field names from the result's record components. */
public enum Format {
    TABLE,
    JSON,
    CSV;

    /** What a command found. */
    public interface Result {
        /** The result for people. */
        String toTable();

        /** The records that make the rows of CSV. */
        default List<?> toRows() {
            return List.of(this);
        }
    }

    public String render(Result result) {
        try {
            return switch (this) {
                case TABLE -> result.toTable();
                case JSON -> json(result);
                case CSV -> csv(result.toRows());
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String json(Result result) throws JsonProcessingException {
        return mapper().writerWithDefaultPrettyPrinter().writeValueAsString(result) + "\n";
    }

    private static String csv(List<?> records) throws IOException {
        ObjectMapper mapper = mapper();
        List<Map<String, String>> rows = records.stream()
                .map(record -> flatten("", mapper.valueToTree(record), new LinkedHashMap<>()))
                .toList();
        List<String> names =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        var text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
            csv.writeRecord(names);
            rows.forEach(row -> csv.writeRecord(
                    names.stream().map(name -> row.getOrDefault(name, "")).toList()));
        }
        return text.toString();
    }

    /** Joins nested names with underscores. Lists have no place in a row. */
    private static Map<String, String> flatten(String prefix, JsonNode object, Map<String, String> cells) {
        object.forEachEntry((name, value) -> {
            if (value.isObject()) {
                flatten(prefix + name + "_", value, cells);
            } else if (value.isNumber()) {
                cells.put(prefix + name, value.decimalValue().toPlainString());
            } else if (value.isValueNode()) {
                cells.put(prefix + name, CsvCell.asText(value.asText()));
            }
        });
        return cells;
    }

    private static ObjectMapper mapper() {
        var rounding = new Rounding();
        return JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
                .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                .addModule(
                        new SimpleModule().addSerializer(Double.class, rounding).addSerializer(double.class, rounding))
                .build();
    }

    /** Three decimals, or four significant digits where that is more. */
    private static final class Rounding extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator json, SerializerProvider provider) throws IOException {
            BigDecimal exact = BigDecimal.valueOf(value);
            json.writeNumber(
                    Math.abs(value) >= 1 ? exact.setScale(3, RoundingMode.HALF_EVEN) : exact.round(new MathContext(4)));
        }
    }
}
