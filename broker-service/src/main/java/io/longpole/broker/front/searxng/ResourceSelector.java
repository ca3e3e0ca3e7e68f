package io.longpole.broker.front.searxng;

import io.longpole.engine.routing.Selection;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import io.longpole.service.Form;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads which route and resources a request asks for. Unknown names of resources and categories are dropped. */
@Singleton
class ResourceSelector {
    private static final String CHECK_BOX = "category_";

    private final boolean takesBangs;
    private final List<RouteSettings> routes;
    private final Map<String, List<String>> byCategory = new LinkedHashMap<>();

    // These compare without lowering the client's text, which for some letters takes time by the square of its length.
    private final Map<String, String> resourceNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, String> categoryNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Selection> byBang = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** What is asked for, and the query without the words that said so. */
    record Selected(String query, Selection selection) {}

    ResourceSelector(Settings settings) {
        this.takesBangs = settings.search().bangs();
        this.routes = settings.routes();
        for (ResourceSettings resource : settings.resources()) {
            resourceNames.put(resource.name(), resource.name());
            resource.categories()
                    .forEach(category -> byCategory
                            .computeIfAbsent(category, first -> new ArrayList<>())
                            .add(resource.name()));
        }

        byCategory.forEach((category, members) -> {
            categoryNames.put(category, category);
            categoryNames.putIfAbsent(category.replace(' ', '_'), category);
            byBang.put(
                    "!" + category.replace(' ', '_'),
                    new Selection(Optional.empty(), Set.of(), Set.of(category), Set.copyOf(members)));
        });
        settings.resourceNames()
                .forEach(name ->
                        byBang.put("!" + name, new Selection(Optional.empty(), Set.of(name), Set.of(), Set.of())));
    }

    /** A {@code !name} in the normalised query wins over the parameters. One that names nothing known is a word. */
    Selected of(String query, Form form) {
        if (takesBangs && query.indexOf('!') >= 0) {
            var named = new HashSet<String>();
            var categories = new HashSet<String>();
            var inCategories = new HashSet<String>();
            var words = new StringJoiner(" ");
            for (String word : query.split(" ", -1)) {
                Selection bang = byBang.get(word);
                if (bang == null) {
                    words.add(word);
                } else {
                    named.addAll(bang.named());
                    categories.addAll(bang.categories());
                    inCategories.addAll(bang.inCategories());
                }
            }
            if (named.size() + inCategories.size() > 0 && words.length() > 0) {
                return new Selected(words.toString(), new Selection(routeIn(form), named, categories, inCategories));
            }
        }
        return new Selected(query, of(form));
    }

    Selection of(Form form) {
        var inCategories = new HashSet<String>();
        Set<String> categories = categoriesIn(form);
        for (String category : categories) {
            inCategories.addAll(byCategory.getOrDefault(category, List.of()));
        }
        return new Selection(
                routeIn(form), listed(form.all(Param.ENGINES.key), resourceNames), categories, inCategories);
    }

    Optional<RouteSettings> routeIn(Form form) {
        return Param.ROUTE.valueIn(form).map(name -> Selection.routeNamed(name, routes));
    }

    /** SearXNG's own page sends {@code category_news=} with no value, so any value but a no is a yes. */
    private Set<String> categoriesIn(Form form) {
        Set<String> categories = listed(form.all(Param.CATEGORIES.key), categoryNames);
        var seen = new HashSet<String>();
        for (String name : form.names()) {
            String category = name.startsWith(CHECK_BOX) ? categoryNames.get(name.substring(CHECK_BOX.length())) : null;
            if (category != null && seen.add(category)) {
                String value = form.firstNonEmpty(name, String::strip).orElse("on");
                if (Stream.of("off", "false", "no", "0").anyMatch(value::equalsIgnoreCase)) {
                    categories.remove(category);
                } else if (!Param.isNull(value)) {
                    categories.add(category);
                }
            }
        }
        return categories;
    }

    private static Set<String> listed(List<String> lists, Map<String, String> known) {
        var listed = new HashSet<String>();
        for (String list : lists) {
            for (String name : list.split(",", -1)) {
                String spelling = known.get(name.strip());
                if (spelling != null) {
                    listed.add(spelling);
                }
            }
        }
        return listed;
    }
}
