package io.longpole.input.settings;

import io.longpole.input.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the environment adds to a settings file: values that replace the file's, and those it asks for by name. */
final class Overrides {
    private static final Pattern REFERENCE = Pattern.compile("(\\\\)?\\$\\{([^}:]*)(?::([^}]*))?}");
    private static final Pattern NEW_RESOURCE = Pattern.compile("LONGPOLE_RESOURCES_(\\w+)_TYPE");
    private static final Pattern OURS =
            Pattern.compile("LONGPOLE_(CACHE|REDIS|RESOURCES|ROUTES|REQUEST_LOG|SEARCH)_.*");
    /** Kubernetes sets these for each service, and one may well be called longpole-cache. */
    private static final Pattern SERVICE_LINK = Pattern.compile(".*_(SERVICE_HOST|PORT(_.*)?)");

    private final Map<String, String> variables;
    private final Set<String> read = new HashSet<>();

    Overrides(Map<String, String> variables) {
        this.variables = new TreeMap<>(variables);
    }

    /** The Quarkus spelling: {@code longpole.cache.near-cache} is {@code LONGPOLE_CACHE_NEAR_CACHE}. */
    static String variableFor(String setting) {
        return setting.replaceAll("[^A-Za-z0-9]", "_").toUpperCase(Locale.ROOT);
    }

    Optional<String> valueOf(String setting) {
        String variable = variableFor(setting);
        read.add(variable);
        return Optional.ofNullable(variables.get(variable));
    }

    /** The resources that a {@code LONGPOLE_RESOURCES_NAME_TYPE} variable declares and the file does not. */
    List<String> resourcesBeyond(List<String> inFile) {
        List<String> taken = inFile.stream().map(Overrides::variableFor).toList();
        return variables.keySet().stream()
                .map(NEW_RESOURCE::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .filter(name -> !taken.contains(name))
                .map(name -> name.toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
    }

    /** Fills in each {@code ${NAME}} and {@code ${NAME:default}}. A backslash before the dollar keeps it as text. */
    String expand(String text) {
        return REFERENCE
                .matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        match.group(1) != null ? match.group().substring(1) : lookUp(match.group(2), match.group(3))));
    }

    private String lookUp(String name, @Nullable String fallback) {
        read.add(name);
        String value = variables.getOrDefault(name, variables.getOrDefault(variableFor(name), fallback));
        if (value == null) {
            throw new UnsetVariableException(name);
        }
        return value;
    }

    /** Refuses a variable that looks like a setting and is none, which would otherwise do nothing in silence. */
    void refuseUnread() {
        for (String variable : variables.keySet()) {
            if (OURS.matcher(variable).matches()
                    && !SERVICE_LINK.matcher(variable).matches()
                    && !read.contains(variable)) {
                throw new BadInputException("environment variable " + variable + " names no setting");
            }
        }
    }

    static final class UnsetVariableException extends IllegalArgumentException {
        UnsetVariableException(String name) {
            super("the environment variable " + name + " is not set");
        }
    }
}
