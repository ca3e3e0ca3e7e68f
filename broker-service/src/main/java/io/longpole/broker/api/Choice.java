package io.longpole.broker.api;

import io.longpole.broker.resource.Resource;
import io.longpole.broker.resource.Resources;
import io.longpole.store.service.Form;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Works out which resources a request asks for. Unknown names are dropped, and lists keep the order of the settings. */
@Singleton
class Choice {
    private final List<Resource> all;
    private final List<Resource> defaults;
    private final Map<String, List<Resource>> byName = new HashMap<>();
    private final Map<String, List<Resource>> byCategory = new LinkedHashMap<>();
    private final Map<String, List<Resource>> byBang = new HashMap<>();

    /** The resources to ask, and the query without the words that chose them. */
    record Chosen(String query, List<Resource> resources) {}

    Choice(Resources resources) {
        this.all = resources.all();
        for (Resource resource : all) {
            byName.put(resource.name().toLowerCase(Locale.ROOT), List.of(resource));
            resource.settings()
                    .categories()
                    .forEach(category -> byCategory
                            .computeIfAbsent(category, first -> new ArrayList<>())
                            .add(resource));
        }
        this.defaults = List.copyOf(byCategory.getOrDefault("general", all));
        byCategory.forEach((category, members) -> byBang.put("!" + category.replace(' ', '_'), members));
        byName.forEach((name, resource) -> byBang.put("!" + name, resource));
    }

    Set<String> categories() {
        return byCategory.keySet();
    }

    /** A {@code !name} in the normalised query wins over the parameters. One that names nothing known is a word. */
    Chosen of(String query, Form form) {
        if (query.indexOf('!') >= 0) {
            var named = new HashSet<Resource>();
            var words = new StringJoiner(" ");
            for (String word : query.split(" ", -1)) {
                List<Resource> resources = byBang.get(word.toLowerCase(Locale.ROOT));
                if (resources == null) {
                    words.add(word);
                } else {
                    named.addAll(resources);
                }
            }
            if (!named.isEmpty() && words.length() > 0) {
                return new Chosen(words.toString(), inOrder(named));
            }
        }
        return new Chosen(query, of(form));
    }

    List<Resource> of(Form form) {
        var named = new HashSet<Resource>();
        collect(form.all(Param.ENGINES.key), byName, named);
        collect(form.all(Param.CATEGORIES.key), byCategory, named);
        return named.isEmpty() ? defaults : inOrder(named);
    }

    private static void collect(List<String> lists, Map<String, List<Resource>> known, Set<Resource> named) {
        for (String list : lists) {
            for (String name : list.split(",", -1)) {
                named.addAll(known.getOrDefault(name.strip().toLowerCase(Locale.ROOT), List.of()));
            }
        }
    }

    private List<Resource> inOrder(Set<Resource> named) {
        return all.stream().filter(named::contains).toList();
    }
}
