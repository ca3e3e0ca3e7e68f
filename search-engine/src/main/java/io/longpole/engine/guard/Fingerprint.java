package io.longpole.engine.guard;

import io.longpole.engine.store.EntryHeader;
import io.longpole.input.settings.Access;
import io.longpole.input.settings.Body;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Secret;
import java.util.HexFormat;
import java.util.List;

/**
 * A digest of the settings that shape a resource's answers. Stored entries carry it, so it must stay the same from
 * release to release: a setting adds to the text only where it differs from its default.
 *
 * <p>The API key and the password are left out, so that the cache outlives their rotation.
 */
public final class Fingerprint {
    private final StringBuilder text = new StringBuilder();

    private Fingerprint() {}

    public static String of(ResourceSettings resource) {
        // Every mock service gives the same results, so brokers that each have their own still share entries.
        return resource.mock().isPresent() ? "mock" : of(resource.unrefinedApi(), resource);
    }

    /**
     * For a search that names no safe-search level. An earlier release sent level 0 for those, and stored the answers under
     * the usual fingerprint.
     */
    public static String withoutSafeSearch(ResourceSettings resource) {
        return resource.mock().isEmpty() && resource.api().takes(Parameter.SAFESEARCH)
                ? EntryHeader.fingerprintOf(of(resource) + "\nsafesearch=")
                : of(resource);
    }

    /**
     * Changes with every setting that could end a suspension, secrets included. It has only 16 bits, so that it cannot
     * confirm a guess at a password.
     */
    public static String ofCalls(ResourceSettings resource) {
        Access access = resource.api().access();
        String settings = List.of(
                        of(resource.api(), resource),
                        access.apiKey().map(Secret::reveal),
                        access.login().map(Access.Login::token),
                        access.proxy()
                                .map(proxy -> proxy.host() + ":" + proxy.port()
                                        + proxy.login().map(Access.Login::token)),
                        access.authorities(),
                        resource.api().request().maxQueryLength(),
                        resource.waitLimit(),
                        resource.timeout(),
                        resource.limits(),
                        resource.fee())
                .toString();
        return HexFormat.of()
                .toHexDigits((short) EntryHeader.fingerprintOf(settings).hashCode());
    }

    private static String of(ResourceApi api, ResourceSettings resource) {
        var fingerprint = new Fingerprint();
        fingerprint
                .text
                .append(api.url().text())
                .append('\n')
                .append(api.reply().results());
        fingerprint.add(api.reply());
        fingerprint.add(api.request());
        resource.switches().forEach(fingerprint::add);
        if (!api.filters().isEmpty()) {
            api.request().syntaxes().forEach((name, syntax) -> fingerprint.add("filter-syntax." + name, syntax.name()));
        }
        resource.forwardedHeaders().stream().sorted().forEach(name -> fingerprint.add("forward", name));
        // A name in the URL is part of the text already.
        if (!api.url().text().matches("[^/]*//[^/?]*@.*")) {
            api.access().login().ifPresent(login -> fingerprint.add("username", login.username()));
        }
        return EntryHeader.fingerprintOf(fingerprint.text.toString());
    }

    private void add(ReplyForm reply) {
        reply.fields().forEach((field, template) -> add(field.key(), template.text()));
        reply.moreResults().forEach(pointer -> add("results", pointer));
        reply.html().forEach(field -> add("html", field.key()));
        reply.conditions()
                .forEach((category, conditions) ->
                        conditions.forEach(condition -> add("signs." + category.key(), condition.text())));
        if (reply.syntax() != ReplyForm.Syntax.JSON) {
            add("format", reply.syntax().name());
        }
        reply.details().extra().forEach((name, template) -> add("extra." + name, template.text()));
        reply.details().total().forEach(pointer -> add("total", pointer));
        reply.details().lists().forEach((list, pointer) -> add(list.key(), pointer));
    }

    private void add(RequestForm request) {
        request.params().forEach((name, values) -> values.forEach(value -> add("params." + name, value.text())));
        request.headers().forEach((name, value) -> add("headers." + name, value.text()));
        request.body().ifPresent(body -> add("body", body));
        request.values()
                .forEach((placeholder, words) ->
                        words.forEach((ours, theirs) -> add("values." + placeholder + "." + ours, theirs)));
        if (request.pageSize() != RequestForm.PLAIN.pageSize()) {
            add("page-size", Integer.toString(request.pageSize()));
        }
        if (request.maxPage() != RequestForm.PLAIN.maxPage()) {
            add("max-page", Integer.toString(request.maxPage()));
        }
    }

    private void add(String path, Body body) {
        if (body instanceof Body.Members object) {
            add(path, "{}");
            object.members().forEach((name, member) -> add(path + "." + name, member));
        } else if (body instanceof Body.Items array) {
            add(path, "[]");
            array.items().forEach(item -> add(path + "[]", item));
        } else if (body instanceof Body.Text string) {
            add(path, '"' + string.template().text());
        } else if (body instanceof Body.Literal literal) {
            add(path, literal.json());
        }
    }

    private void add(String setting, String value) {
        text.append('\n').append(setting).append('=').append(value);
    }
}
