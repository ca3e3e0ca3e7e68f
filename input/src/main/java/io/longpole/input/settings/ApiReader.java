package io.longpole.input.settings;

import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.ResourceApi.Parameter;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the settings that depend on a resource's type. Every type comes down to a {@link ResourceApi}. */
final class ApiReader {
    private static final List<String> API_KEYS = List.of("type", "url");
    private static final List<String> HTTP_KEYS = Stream.of(
                    ReplyForm.KEYS,
                    List.of("path", Projection.KEY),
                    Refinements.SWITCHES,
                    RequestForm.KEYS,
                    Access.KEYS)
            .flatMap(List::stream)
            .toList();
    private static final Template BEARER = new Template("Bearer {api_key}");

    /**
     * What a type comes down to.
     *
     * @param unrefined the same without the type's {@code refinements}, which leave stored entries valid
     * @param defaults the type's, among them those of settings that all resources have
     */
    record Backend(
            ResourceApi api,
            ResourceApi unrefined,
            Map<String, String> switches,
            Section defaults,
            Optional<MockBehavior> mock) {}

    private final String mockUrl;
    private final Path folder;
    private final MockReader mocks;

    ApiReader(Optional<String> mockUrl, Path folder) {
        this.mockUrl = mockUrl.orElse("http://127.0.0.1:8082");
        this.folder = folder;
        this.mocks = new MockReader(Optional.of(folder));
    }

    /** Refuses every key that is neither the type's nor one of those that all resources have. */
    Backend read(String name, Section resource, List<String> commonKeys) {
        List<String> keys = Section.join(API_KEYS, commonKeys);
        resource.allow(Section.join(keys, Section.join(HTTP_KEYS, MockReader.KEYS)));
        ResourceType type = resource.required("type", Values.oneOf(ResourceType.class));
        resource.allow(Section.join(keys, type == ResourceType.MOCK ? MockReader.KEYS : HTTP_KEYS));
        Map<String, String> switches = Refinements.switchesIn(resource);
        Section defaults = type.defaults(switches);
        if (type == ResourceType.MOCK) {
            ResourceApi api = mockApi(name, resource);
            return new Backend(api, api, switches, defaults, Optional.of(mocks.read(resource)));
        }
        Optional<DateField> dateField = DateField.read(resource, type);
        var refinements = new Refinements(defaults, resource);
        ResourceApi refined = httpApi(resource, refinements.defaults());
        RequestForm request = refinements.withCopiedParams(refined.request());
        ResourceApi api =
                refined.with(dateField.map(field -> field.addTo(request)).orElse(request));
        api.request().syntaxes().forEach((param, syntax) -> {
            boolean isSentOnce = syntax == FilterSyntax.TYPESENSE || syntax == FilterSyntax.OPENALEX;
            if (isSentOnce
                    && api.request().params().containsKey(param)
                    && api.url().text().matches(".*[?&]" + Pattern.quote(param) + "=.*")) {
                throw resource.fault(
                        "url", "has " + param + ", to which no other filter could be added; write it under params");
            }
        });
        return new Backend(api, httpApi(resource, defaults), switches, defaults, Optional.empty());
    }

    /** Faults that span settings are blamed on the written section, whose lines are the user's. */
    private ResourceApi httpApi(Section written, Section defaults) {
        Section resource = written.over(defaults);
        Address address = Address.read(resource);
        Access access = Access.read(resource, address.url(), folder);
        RequestForm request = authorized(RequestForm.read(resource, address), address, access, written);
        ReplyForm reply = ReplyForm.read(resource, address.base());
        var api = new ResourceApi(address.url(), request, reply, Projection.read(resource, reply), access);
        if (!api.takes(Parameter.QUERY)) {
            throw written.fault(
                    "url",
                    "must hold {query}, unless params or body does; write it in place of the search words, as in ?q={query}");
        }
        var given = new HashSet<String>();
        access.apiKey().ifPresent(key -> given.add("api-key"));
        Stream.concat(address.params().stream(), request.params().keySet().stream())
                .forEach(param -> given.add("params." + param));
        for (String required : defaults.list("requires", text -> text)) {
            if (!given.contains(required)) {
                throw written.fault(required, "is required");
            }
        }
        return api;
    }

    /** An API key that no template asks for is sent as a bearer token. */
    private static RequestForm authorized(RequestForm request, Address address, Access access, Section written) {
        boolean placesKey = Placeholder.in(Stream.concat(Stream.of(address.url()), request.templates()))
                .anyMatch(Placeholder.API_KEY::equals);
        boolean needsBearer = access.apiKey().isPresent() && !placesKey;
        Template header = request.headers().get(RequestForm.AUTHORIZATION);
        boolean sendsHeader = header != null
                && (access.apiKey().isPresent() || header.placeholders().isEmpty());
        if (Stream.of(needsBearer, sendsHeader, access.login().isPresent())
                        .filter(sent -> sent)
                        .count()
                > 1) {
            throw written.fault(
                    access.apiKey().isPresent() ? "api-key" : "headers",
                    "only one of api-key, a user's name and headers.Authorization can fill the Authorization header");
        }
        return needsBearer ? request.withHeader(RequestForm.AUTHORIZATION, BEARER) : request;
    }

    private ResourceApi mockApi(String name, Section resource) {
        String base = resource.optional("url", ApiReader::baseUrl).orElse(mockUrl);
        Map<Field, Template> fields = new EnumMap<>(Field.class);
        for (Field field : List.of(Field.URL, Field.TITLE, Field.CONTENT, Field.PUBLISHED)) {
            fields.put(field, new Template("{/" + field.key() + "}"));
        }
        String search =
                "/search?q={query}&page={page}&language={language}&safesearch={safesearch}&time_range={time_range}";
        var url = new Template(base + "/resources/" + name + search);
        return new ResourceApi(
                url,
                RequestForm.PLAIN,
                new ReplyForm(
                        ReplyForm.Syntax.JSON, "/results", List.of(), fields, Set.of(), Map.of(), ReplyDetails.NONE),
                List.of(),
                Access.of(url));
    }

    static String baseUrl(String text) {
        if (text.contains("{") || text.contains("?")) {
            throw new IllegalArgumentException("expected a service's address, such as http://127.0.0.1:8080");
        }
        Address.checkHttpUrl(text);
        return text.replaceFirst("/+$", "");
    }
}
