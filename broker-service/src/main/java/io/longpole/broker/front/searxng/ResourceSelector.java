package io.longpole.broker.front.searxng;

import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.service.Form;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Works out the names of the resources that a request asks for. Unknown names are dropped, and lists keep the order of
 * the settings.
 */
@Singleton
class ResourceSelector {
    private static final String CHECK_BOX = "category_";

    private final boolean takesBangs;
    private final List<String> all;
    private final List<String> defaults;
    private final Map<String, List<String>> byCategory = new LinkedHashMap<>();

    // These compare without lowering the client's text, which for some letters takes time by the square of its length.
    private final Map<String, String> resourceNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, String> categoryNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, List<String>> byBang = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** The resources to ask, and the query without the words that chose them. */
    record Selection(String query, List<String> resources) {}

    ResourceSelector(Settings settings) {
        this.takesBangs = settings.search().bangs();
        this.all = settings.resourceNames();
        for (ResourceSettings resource : settings.resources()) {
            resourceNames.put(resource.name(), resource.name());
            resource.categories()
                    .forEach(category -> byCategory
                            .computeIfAbsent(category, first -> new ArrayList<>())
                            .add(resource.name()));
        }
        this.defaults = List.copyOf(byCategory.getOrDefault("general", all));
        byCategory.forEach((category, members) -> {
            categoryNames.put(category, category);
            categoryNames.putIfAbsent(category.replace(' ', '_'), category);
            byBang.put("!" + category.replace(' ', '_'), members);
        });
        all.forEach(name -> byBang.put("!" + name, List.of(name)));
    }

    Set<String> categories() {
        return byCategory.keySet();
    }

    /** A {@code !name} in the normalised query wins over the parameters. One that names nothing known is a word. */
    Selection of(String query, Form form) {
        if (takesBangs && query.indexOf('!') >= 0) {
            var named = new HashSet<String>();
            var words = new StringJoiner(" ");
            for (String word : query.split(" ", -1)) {
                List<String> resources = byBang.get(word);
                if (resources == null) {
                    words.add(word);
                } else {
                    named.addAll(resources);
                }
            }
            if (!named.isEmpty() && words.length() > 0) {
                return new Selection(words.toString(), inOrder(named));
            }
        }
        return new Selection(query, of(form));
    }

    List<String> of(Form form) {
        Set<String> named = listed(form.all(Param.ENGINES.key), resourceNames);
        for (String category : categoriesIn(form)) {
            named.addAll(byCategory.getOrDefault(category, List.of()));
        }
        return named.isEmpty() ? defaults : inOrder(named);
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

    private List<String> inOrder(Set<String> named) {
        return all.stream().filter(named::contains).toList();
    }
}
