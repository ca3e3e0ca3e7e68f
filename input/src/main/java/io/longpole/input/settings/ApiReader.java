package io.longpole.input.settings;

import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.ResourceApi.Parameter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the settings that depend on a resource's type. Every type comes down to a {@link ResourceApi}. */
final class ApiReader {
    private static final List<String> API_KEYS = List.of("type", "url");
    private static final List<String> JSON_KEYS = List.of("results", "fields");
    private static final List<String> PLACEHOLDERS =
            Arrays.stream(Parameter.values()).map(Parameter::placeholder).toList();

    private enum Type {
        JSON,
        MOCK
    }

    /**
     * What a type comes down to.
     *
     * @param allowsStoring the default of the {@code store} setting
     */
    record Backend(ResourceApi api, boolean allowsStoring, Optional<MockBehavior> mock) {}

    private final String mockUrl;
    private final MockReader mocks;

    ApiReader(Optional<String> mockUrl, Path folder) {
        this.mockUrl = mockUrl.orElse("http://127.0.0.1:8082");
        this.mocks = new MockReader(Optional.of(folder));
    }

    /** Refuses every key that is neither the type's nor one of those that all resources have. */
    Backend read(String name, Section resource, List<String> commonKeys) {
        List<String> keys = Section.join(API_KEYS, commonKeys);
        resource.allow(Section.join(keys, Section.join(JSON_KEYS, MockReader.KEYS)));
        Type type = resource.required("type", Values.oneOf(Type.class));
        resource.allow(Section.join(keys, type == Type.JSON ? JSON_KEYS : MockReader.KEYS));
        return type == Type.JSON
                ? new Backend(json(resource), true, Optional.empty())
                : new Backend(mockApi(name, resource), true, Optional.of(mocks.read(resource)));
    }

    private static ResourceApi json(Section resource) {
        Template url = resource.required("url", ApiReader::urlTemplate);
        // The pointer to a whole document is empty, which a setting cannot be, so a lone slash stands for it.
        String results = resource.required("results", text -> text.equals("/") ? "" : pointer(text));
        Section written = resource.section("fields")
                .allow(Arrays.stream(Field.values()).map(Field::key).toList());
        Map<Field, Template> fields = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            written.optional(field.key(), ApiReader::fieldTemplate).ifPresent(value -> fields.put(field, value));
        }
        if (!fields.containsKey(Field.URL)) {
            throw written.fault("url", "is required");
        }
        return new ResourceApi(url, results, fields);
    }

    private ResourceApi mockApi(String name, Section resource) {
        String base = resource.optional("url", ApiReader::baseUrl).orElse(mockUrl);
        Map<Field, Template> fields = new EnumMap<>(Field.class);
        for (Field field : List.of(Field.URL, Field.TITLE, Field.CONTENT, Field.PUBLISHED)) {
            fields.put(field, new Template("{/" + field.key() + "}"));
        }
        String search =
                "/search?q={query}&page={page}&language={language}&safesearch={safesearch}&time_range={time_range}";
        return new ResourceApi(new Template(base + "/resources/" + name + search), "/results", fields);
    }

    private static Template urlTemplate(String text) {
        var template = new Template(text);
        for (String placeholder : template.placeholders()) {
            if (!PLACEHOLDERS.contains(placeholder)) {
                throw Values.expected("a placeholder among " + String.join(", ", PLACEHOLDERS), placeholder);
            }
        }
        if (!template.placeholders().contains(Parameter.QUERY.placeholder())) {
            throw new IllegalArgumentException("must hold {query}");
        }
        if (text.matches("[^/]*//[^/?]*\\{.*")) {
            throw new IllegalArgumentException("may hold placeholders only after the host and port");
        }
        checkHttpUrl(template.fill((placeholder, before) -> "x"));
        return template;
    }

    static String baseUrl(String text) {
        if (text.contains("{") || text.contains("?")) {
            throw new IllegalArgumentException("expected a service's address, such as http://127.0.0.1:8080");
        }
        checkHttpUrl(text);
        return text.replaceFirst("/+$", "");
    }

    /** The messages leave the URL out, since it may hold an API key. */
    private static void checkHttpUrl(String text) {
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("is not a URL: " + e.getReason() + "; percent-encode it");
        }
        if (!text.matches("(?i)https?://([^/?#]*@)?([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?([/?].*)?")
                || url.getPort() > 65_535
                || url.getRawFragment() != null) {
            throw new IllegalArgumentException("expected an http:// or https:// URL with a host and no #fragment");
        }
    }

    private static Template fieldTemplate(String text) {
        var template = new Template(text);
        if (text.startsWith("/") && template.placeholders().isEmpty()) {
            throw Values.expected("a template with its pointer in braces, such as \"{/link}\"", text);
        }
        template.placeholders().forEach(ApiReader::pointer);
        return template;
    }

    private static String pointer(String text) {
        if (!text.startsWith("/") || text.matches(".*~(?![01]).*")) {
            throw Values.expected("a JSON Pointer such as /items", text);
        }
        return text;
    }
}
