package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.longpole.input.settings.Settings;
import io.modelcontextprotocol.json.schema.jackson2.DefaultJsonSchemaValidator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Holds the schema for editors to the settings' own reader, which lists what it expects whenever it refuses a name. */
class SettingsSchemaTest {
    private static final Path INIT = Path.of("../cli/src/main/resources/io/longpole/cli/init");
    private static final YAMLMapper YAML = new YAMLMapper();
    private static final String VALID = """
            longpole:
              resources: {any: {type: json, url: "http://h/{query}", results: /, fields: {url: "{/u}"}}}
              routes: {any: {tiers: [any]}}
              search: {clients: {any: {key: sixteen-characters}}}
              cache: {training: {log: a.log}}
              request-log: {file: a.log}""";

    @TempDir
    Path folder;

    @Test
    void everySectionHasTheReadersNamesAndEveryChoiceItsValues() throws IOException {
        assertThat(compare(schema(), "")).isGreaterThan(15);
    }

    /** Returns how many lists it has compared. */
    private int compare(JsonNode schema, String pointer) throws IOException {
        int compared = 0;
        if (schema.has("properties")) {
            assertThat(schema.get("properties").fieldNames())
                    .toIterable()
                    .as(pointer)
                    .containsExactlyInAnyOrderElementsOf(expectedAt(pointer + "/unknown"));
            compared++;
        } else if (schema.at("/anyOf/0").has("enum")) {
            assertThat(schema.at("/anyOf/0/enum"))
                    .map(JsonNode::asText)
                    .as(pointer)
                    .containsExactlyInAnyOrderElementsOf(expectedAt(pointer));
            compared++;
        }
        for (Map.Entry<String, JsonNode> member : schema.path("properties").properties()) {
            compared += compare(member.getValue(), pointer + "/" + member.getKey());
        }
        return compared
                + (schema.path("additionalProperties").isObject()
                        ? compare(schema.get("additionalProperties"), pointer + "/any")
                        : 0);
    }

    private List<String> expectedAt(String pointer) throws IOException {
        ObjectNode settings = (ObjectNode) YAML.readTree(VALID);
        if (pointer.contains("/latency/")) {
            settings.withObject("/longpole/resources").putObject("any").put("type", "mock");
        }
        JsonPointer place = JsonPointer.compile(pointer);
        settings.withObject(place.head()).put(place.last().getMatchingProperty(), "unknown");
        Path file = Files.writeString(folder.resolve("longpole.yaml"), settings.toString());
        String message =
                catchThrowable(() -> Settings.load(Optional.of(file), Map.of())).getMessage();
        return List.of(message.replaceFirst(".*one of ", "")
                .replaceFirst("(, not|;|, but| but).*", "")
                .split(", ", -1));
    }

    static Stream<Path> files() throws IOException {
        try (Stream<Path> presets = Files.list(INIT)) {
            return Stream.concat(
                            ExampleSettingsTest.examples().stream(),
                            Stream.concat(
                                    presets.toList().stream(),
                                    Stream.of(Path.of("src/test/resources/released/c2bc6d8/longpole.yaml"))))
                    .filter(file -> file.toString().endsWith(".yaml"));
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void theExamplesAndPresetsAreValid(Path file) throws IOException {
        assertThat(faultsIn(Files.readString(file))).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{cache: {tll: 1h}}",
                "{cache: {ttl: soon}}",
                "{resources: {a: {type: gopher}}}",
                "{resources: {a: {store: [1]}}}"
            })
    void aMistakeIsNot(String settings) throws IOException {
        assertThat(faultsIn("longpole: " + settings)).isNotEmpty();
    }

    private static String faultsIn(String yaml) throws IOException {
        Map<String, Object> schema = YAML.convertValue(schema(), new TypeReference<>() {});
        return new DefaultJsonSchemaValidator()
                .validate(schema, new Yaml().load(yaml))
                .errorMessage();
    }

    private static JsonNode schema() throws IOException {
        return Http.JSON.readTree(INIT.resolve("longpole.schema.json").toFile());
    }
}
