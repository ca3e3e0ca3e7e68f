package io.longpole.broker.front.searxng;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.longpole.broker.http.Endpoint;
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
                .containsExactlyElementsOf(Stream.of(Endpoint.values())
                        .map(endpoint -> endpoint.path)
                        .toList());
    }

    @ParameterizedTest
    @EnumSource
    void aRouteHasItsMethodsAndSaysIfItNeedsNoKey(Endpoint endpoint) {
        JsonNode path = api.get("paths").get(endpoint.path);

        assertThat(path.fieldNames())
                .toIterable()
                .filteredOn(name -> !name.equals("parameters"))
                .containsExactly(endpoint.methods.toLowerCase(Locale.ROOT).split(", ", -1));
        assertThat(path.get(endpoint.methods.contains("GET") ? "get" : "post").has("security"))
                .isEqualTo(!endpoint.needsKey());
    }

    @ParameterizedTest
    @EnumSource(names = {"SEARCH", "STREAM"})
    void aSearchHasEveryParameterAndNoOther(Endpoint endpoint) {
        assertThat(api.get("paths").get(endpoint.path).get("parameters").valueStream())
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
