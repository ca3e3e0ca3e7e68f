package io.longpole.broker.front.searxng;

import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.front.Searches;
import io.longpole.broker.http.Body;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.service.StoreApplication;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** The endpoints by which a client learns about the broker. */
@Singleton
class InstanceApi implements Front {
    private final StoreApplication application;
    private final Searches searches;

    InstanceApi(StoreApplication application, Searches searches) {
        this.application = application;
        this.searches = searches;
    }

    private static void fill(ObjectNode engine, ResourceSettings resource) {
        engine.put("name", resource.name());
        resource.categories().forEach(engine.putArray("categories")::add);
        engine.put("shortcut", resource.name().toLowerCase(Locale.ROOT))
                .put("enabled", true)
                .put("paging", resource.api().takes(Parameter.PAGE))
                .put("language_support", resource.api().takes(Parameter.LANGUAGE))
                .put("safesearch", resource.api().takes(Parameter.SAFESEARCH))
                .put("time_range_support", resource.api().limitsAge())
                .put("timeout", resource.waitLimit().toMillis() / 1e3);
        if (!resource.api().filters().isEmpty()) {
            Filters.namesIn(List.of(resource)).forEach(engine.putArray("filters")::add);
        }
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(
                Endpoint.CONFIG,
                this::config,
                Endpoint.AUTOCOMPLETER,
                this::autocomplete,
                Endpoint.OPENSEARCH,
                this::describe,
                Endpoint.HEALTH,
                this::health);
    }

    private void config(HttpCall call) {
        List<ResourceSettings> allowed = searches.offeredTo(call);
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("instance_name", "Longpole");
        allowed.stream()
                .flatMap(resource -> resource.categories().stream())
                .distinct()
                .forEach(json.putArray("categories")::add);
        ArrayNode engines = json.putArray("engines");
        allowed.forEach(resource -> fill(engines.addObject(), resource));
        call.send(Body.json(json));
    }

    /** It suggests nothing: all that the broker could draw on is what other users have searched for. */
    private void autocomplete(HttpCall call) {
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        json.add(call.form().firstNonEmpty(Param.Q.key, typed -> typed).orElse(""))
                .addArray();
        call.send(Body.json(json));
    }

    private void describe(HttpCall call) {
        String search = call.origin() + call.path().prefix() + "/search?q={searchTerms}";
        call.send(Xml.document("application/opensearchdescription+xml", xml -> {
            xml.open("OpenSearchDescription")
                    .attribute("xmlns", "http://a9.com/-/spec/opensearch/1.1/")
                    .leaf("ShortName", "Longpole")
                    .leaf("Description", "Searches all of this broker's resources at once")
                    .leaf("InputEncoding", "UTF-8");
            xml.open("Url")
                    .attribute("type", "text/html")
                    .attribute("template", search)
                    .close();
            xml.open("Url")
                    .attribute("type", "application/rss+xml")
                    .attribute("template", search + "&format=rss&pageno={startPage?}")
                    .close();
        }));
    }

    private void health(HttpCall call) {
        boolean isReady = application.isStarted();
        call.status(isReady ? OK : SERVICE_UNAVAILABLE).send(Body.of("text/plain", isReady ? "OK" : "starting"));
    }
}
