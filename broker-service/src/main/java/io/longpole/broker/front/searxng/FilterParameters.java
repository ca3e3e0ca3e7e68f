package io.longpole.broker.front.searxng;

import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.service.Form;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the parameters that limit a search's results. */
public final class FilterParameters {
    private static final Set<String> NAMES = Set.of(
            Param.INCLUDE_DOMAINS.key, Param.EXCLUDE_DOMAINS.key, Param.AFTER.key, Param.BEFORE.key, Param.COUNTRY.key);

    private FilterParameters() {}

    public static Filters read(Form form, Set<String> categories, List<ResourceSettings> resources) {
        if (categories.isEmpty()
                && !form.hasAny(name -> NAMES.contains(name) || name.startsWith(Placeholder.FILTER_PREFIX))) {
            // Most searches have none, and later comparisons with this one end at once.
            return Filters.NONE;
        }
        return new Filters(
                new Domains(domainsIn(form, Param.INCLUDE_DOMAINS), domainsIn(form, Param.EXCLUDE_DOMAINS)),
                Param.AFTER.valueIn(form).map(day -> Filters.parseDay(Param.AFTER.key, day)),
                Param.BEFORE.valueIn(form).map(day -> Filters.parseDay(Param.BEFORE.key, day)),
                Param.COUNTRY.valueIn(form).map(Filters::parseCountry).orElse(""),
                categories,
                declaredIn(form, resources));
    }

    /** As parameters that ask for the same again. */
    static Map<String, String> write(Filters filters) {
        var parameters = new LinkedHashMap<String, String>();
        parameters.put(
                Param.INCLUDE_DOMAINS.key, String.join(",", filters.domains().included()));
        parameters.put(
                Param.EXCLUDE_DOMAINS.key, String.join(",", filters.domains().excluded()));
        filters.after().ifPresent(day -> parameters.put(Param.AFTER.key, day.toString()));
        filters.before().ifPresent(day -> parameters.put(Param.BEFORE.key, day.toString()));
        parameters.put(Param.COUNTRY.key, filters.country());
        filters.declared().forEach((name, value) -> parameters.put(Placeholder.FILTER_PREFIX + name, value));
        return parameters;
    }

    /** The parameter may be repeated, as a library writes a list. */
    private static List<String> domainsIn(Form form, Param param) {
        List<String> lists = form.all(param.key);
        return lists.isEmpty()
                ? List.of()
                : Domains.parse(
                        param.key,
                        lists.stream()
                                .filter(list -> !Param.isNull(list))
                                .flatMap(list -> Stream.of(list.split(",", -1)))
                                .toList());
    }

    /** A value is taken as it is, since a brand may be called None. */
    private static Map<String, String> declaredIn(Form form, List<ResourceSettings> resources) {
        var declared = new TreeMap<String, String>();
        var seen = new HashSet<String>();
        for (String parameter : form.names()) {
            if (parameter.startsWith(Placeholder.FILTER_PREFIX) && seen.add(parameter)) {
                String name = parameter.substring(Placeholder.FILTER_PREFIX.length());
                String value = form.firstNonEmpty(parameter, String::strip).orElse("");
                Filters.checkDeclared(name, value, resources);
                if (!value.isEmpty()) {
                    declared.put(name, value);
                }
            }
        }
        return declared;
    }
}
