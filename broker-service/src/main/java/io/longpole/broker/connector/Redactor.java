package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.Access;
import io.longpole.input.settings.Body;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.Template;
import java.net.URLDecoder;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes a resource's secrets out of its own text, where it has echoed the request. */
final class Redactor {
    private static final Pattern SECRET_NAME = Pattern.compile("(?i)key|token|secret|pass|auth|sig");

    /** The settings do not say which of their words are secrets, so any that is long enough is taken for one. */
    private static final int SHORTEST_IN_QUERY = 6;

    private static final int SHORTEST_IN_PATH = 16;

    private final Set<String> secrets = new HashSet<>();

    Redactor(ResourceApi api) {
        Access access = api.access();
        access.apiKey().ifPresent(key -> secrets.add(key.reveal()));
        Stream.concat(access.login().stream(), access.proxy().flatMap(Access.Proxy::login).stream())
                .forEach(login -> secrets.addAll(List.of(login.password().reveal(), login.token())));
        String[] url = literalOf(api.url()).replaceFirst("[^/]*//[^/?]*", "").split("\\?", 2);
        addWords(url[0], "/", SHORTEST_IN_PATH);
        if (url.length > 1) {
            addWords(url[1], "(^|&)[^&=]*=?", SHORTEST_IN_QUERY);
            addWords(URLDecoder.decode(url[1], UTF_8), "(^|&)[^&=]*=?", SHORTEST_IN_QUERY);
        }
        api.request()
                .headers()
                .values()
                .forEach(value -> addWords(literalOf(value), "^(Bearer|ApiKey) |[ ;=]", SHORTEST_IN_QUERY));
        api.request()
                .params()
                .forEach((name, values) -> values.forEach(value -> addIfSecret(name, new Body.Text(value))));
        api.request().body().ifPresent(body -> addIfSecret("", body));
        List.copyOf(secrets).forEach(secret -> secrets.add(Urls.encodeComponent(secret)));
        secrets.remove("");
    }

    String redact(String text) {
        String redacted = text;
        // The longest first, or a secret within another would leave the rest of that one.
        for (String secret : secrets.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            redacted = redacted.replace(secret, "(secret)");
        }
        return redacted;
    }

    private void addIfSecret(String name, Body value) {
        if (SECRET_NAME.matcher(name).find()) {
            value.templates().map(Redactor::literalOf).forEach(secrets::add);
        } else if (value instanceof Body.Members object) {
            object.members().forEach(this::addIfSecret);
        }
    }

    private void addWords(String text, String separator, int shortest) {
        Stream.of(text.split(separator, -1))
                .filter(word -> word.length() >= shortest)
                .forEach(secrets::add);
    }

    private static String literalOf(Template template) {
        return template.fill((placeholder, before) -> "");
    }
}
