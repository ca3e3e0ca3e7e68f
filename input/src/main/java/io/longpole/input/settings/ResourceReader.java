package io.longpole.input.settings;

import io.longpole.input.settings.JsonApi.Field;
import io.longpole.input.settings.JsonApi.Parameter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads one resource's settings. Every type comes down to a {@link JsonApi}, which one connector serves. */
final class ResourceReader {
    private static final List<String> COMMON_KEYS = List.of("type", "url", "wait", "timeout", "ttl", "fee");
    private static final List<String> JSON_KEYS = List.of("results", "fields");
    private static final List<String> PLACEHOLDERS =
            Arrays.stream(Parameter.values()).map(Parameter::placeholder).toList();
    private static final Function<String, Duration> TIME_LIMIT = Values.duration("1ms", "10m");
    private static final Duration DEFAULT_WAIT = Duration.ofSeconds(3);
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

    private enum Type {
        JSON,
        MOCK
    }

    private final Duration defaultTtl;
    private final String mockUrl;
    private final MockReader mocks;

    ResourceReader(Optional<String> mockUrl, Duration defaultTtl, Path folder) {
        this.defaultTtl = defaultTtl;
        this.mockUrl = mockUrl.orElse("http://127.0.0.1:8082");
        this.mocks = new MockReader(Optional.of(folder));
    }

    ResourceSettings read(String name, Section resource) {
        resource.allow(Section.join(COMMON_KEYS, Section.join(JSON_KEYS, MockReader.KEYS)));
        Type type = resource.required("type", Values.oneOf(Type.class));
        resource.allow(Section.join(COMMON_KEYS, type == Type.JSON ? JSON_KEYS : MockReader.KEYS));

        Optional<Duration> wait = resource.optional("wait", TIME_LIMIT);
        Duration timeout = resource.optional("timeout", TIME_LIMIT)
                .orElse(Collections.max(List.of(DEFAULT_TIMEOUT, wait.orElse(Duration.ZERO))));
        if (wait.isPresent() && wait.get().compareTo(timeout) > 0) {
            throw resource.fault("wait", "cannot be longer than the resource's timeout");
        }
        return new ResourceSettings(
                name,
                type == Type.JSON ? json(resource) : mockApi(name, resource),
                wait.orElse(Collections.min(List.of(DEFAULT_WAIT, timeout))),
                timeout,
                resource.optional("ttl", CacheSettings.TTL).orElse(defaultTtl),
                resource.optional("fee", Values.number(0, 1_000_000)).orElse(0.0),
                type == Type.MOCK ? Optional.of(mocks.read(resource)) : Optional.empty());
    }

    private static JsonApi json(Section resource) {
        Template url = resource.required("url", ResourceReader::urlTemplate);
        // The pointer to a whole document is empty, which a setting cannot be, so a lone slash stands for it.
        String results = resource.required("results", text -> text.equals("/") ? "" : pointer(text));
        Section written = resource.section("fields")
                .allow(Arrays.stream(Field.values()).map(Field::key).toList());
        Map<Field, Template> fields = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            written.optional(field.key(), ResourceReader::fieldTemplate).ifPresent(value -> fields.put(field, value));
        }
        if (!fields.containsKey(Field.URL)) {
            throw written.fault("url", "is required");
        }
        return new JsonApi(url, results, fields);
    }

    private JsonApi mockApi(String name, Section resource) {
        String base = resource.optional("url", ResourceReader::baseUrl).orElse(mockUrl);
        Map<Field, Template> fields = new EnumMap<>(Field.class);
        for (Field field : List.of(Field.URL, Field.TITLE, Field.CONTENT, Field.PUBLISHED)) {
            fields.put(field, new Template("{/" + field.key() + "}"));
        }
        String search =
                "/search?q={query}&page={page}&language={language}&safesearch={safesearch}&time_range={time_range}";
        return new JsonApi(new Template(base + "/resources/" + name + search), "/results", fields);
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
        template.placeholders().forEach(ResourceReader::pointer);
        return template;
    }

    private static String pointer(String text) {
        if (!text.startsWith("/") || text.matches(".*~(?![01]).*")) {
            throw Values.expected("a JSON Pointer such as /items", text);
        }
        return text;
    }
}
