package io.longpole.broker.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.longpole.engine.request.ResourceResult.Status;
import java.io.File;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the description to the tables from which requests are served. ClientsIT holds it to the replies. */
class OpenApiTest {
    private static JsonNode api;

    @BeforeAll
    static void read() throws IOException {
        api = new YAMLMapper().readTree(new File("target/classes/META-INF/openapi.yaml"));
    }

    @Test
    void itHasEveryRouteAndNoOther() {
        assertThat(api.get("paths").fieldNames())
                .toIterable()
                .containsExactlyElementsOf(
                        Stream.of(Route.values()).map(route -> route.path).toList());
    }

    @ParameterizedTest
    @EnumSource
    void aRouteHasItsMethodsAndSaysIfItNeedsNoKey(Route route) {
        JsonNode path = api.get("paths").get(route.path);

        assertThat(path.fieldNames())
                .toIterable()
                .filteredOn(name -> !name.equals("parameters"))
                .containsExactly(route.methods.toLowerCase(Locale.ROOT).split(", ", -1));
        assertThat(path.get("get").has("security")).isEqualTo(!route.needsKey());
    }

    @ParameterizedTest
    @EnumSource(names = {"SEARCH", "STREAM"})
    void aSearchHasEveryParameterAndNoOther(Route route) {
        assertThat(api.get("paths").get(route.path).get("parameters").valueStream())
                .map(parameter -> parameter.has("$ref")
                        ? api.at(parameter.get("$ref").asText().substring(1))
                        : parameter)
                .filteredOn(parameter -> parameter.get("in").asText().equals("query"))
                .map(parameter -> parameter.get("name").asText())
                .containsExactlyElementsOf(
                        Stream.of(Param.values()).map(param -> param.key).toList());
    }

    @Test
    void itHasEveryStatusOfAResource() {
        assertThat(api.at("/components/schemas/Resource/properties/status/enum").valueStream())
                .map(JsonNode::asText)
                .containsExactlyElementsOf(
                        Stream.of(Status.values()).map(Status::label).toList());
    }
}
