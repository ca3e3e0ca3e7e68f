package io.longpole.input.settings;

import io.longpole.input.BadInputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * One level of a settings file, read key by key.
 *
 * <p>It works on YAML's syntax tree, not on bound objects, so that every fault names its line and setting, resources
 * keep the order of the file, and YAML never guesses a type. A parser reports a bad value by throwing {@link
 * IllegalArgumentException}; its message must not repeat a value that could be a secret.
 */
final class Section {
    private static final Pattern LAYOUT = Pattern.compile("(?m)^\\h*+(?:[\\w.-]++:\\h*+)?");

    private final String source;
    private final String path;
    private final int line;
    private final Overrides overrides;
    private final Map<String, NodeTuple> members = new LinkedHashMap<>();

    private Section(String source, String path, int line, @Nullable Node node, Overrides overrides) {
        this.source = source;
        this.path = path;
        this.line = line;
        this.overrides = overrides;
        if (node instanceof MappingNode mapping) {
            mapping.getValue().forEach(this::add);
        } else if (node != null && !node.getTag().equals(Tag.NULL)) {
            throw fault("expected indented 'name: value' lines here");
        }
    }

    /** Parses YAML, of which JSON is a kind. The source names the text in messages. */
    static Section parse(String source, String yaml, Overrides overrides) {
        var options = new LoaderOptions();
        options.setMergeOnCompose(true);
        try {
            var parser = new ParserImpl(new StreamReader(new StringReader(withPlainSpaces(yaml))), options);
            return new Section(source, "", 0, new Composer(parser, new Resolver(), options).getSingleNode(), overrides);
        } catch (MarkedYAMLException e) {
            throw new BadInputException(
                    "%s, line %d: not valid YAML: %s"
                            .formatted(source, e.getProblemMark().getLine() + 1, e.getProblem()),
                    e);
        } catch (YAMLException e) {
            throw new BadInputException(source + ": not valid YAML: " + e.getMessage(), e);
        }
    }

    /** Text copied from a web page is often laid out with no-break spaces, which YAML takes for letters. */
    private static String withPlainSpaces(String yaml) {
        return LAYOUT.matcher(yaml).replaceAll(layout -> layout.group().replace('\u00a0', ' '));
    }

    private void add(NodeTuple member) {
        if (!(member.getKeyNode() instanceof ScalarNode key)) {
            throw fault("put a value that starts with '{' in quotes");
        }
        if (members.putIfAbsent(key.getValue(), member) != null) {
            throw fault(lineOf(member), pathOf(key.getValue()), "is set twice");
        }
    }

    /**
     * This section laid over defaults. Sections are merged level by level, and any other value replaces its default,
     * so below the first level an empty one takes the default away.
     */
    Section over(Section defaults) {
        List<NodeTuple> set = members.values().stream()
                .filter(member -> !member.getValueNode().getTag().equals(Tag.NULL))
                .toList();
        return new Section(source, path, line, merge(set, defaults.members.values()), overrides);
    }

    private static MappingNode merge(List<NodeTuple> own, Collection<NodeTuple> defaults) {
        var unused = new LinkedHashMap<String, NodeTuple>();
        defaults.forEach(member -> unused.put(nameOf(member), member));
        var merged = new ArrayList<NodeTuple>();
        for (NodeTuple member : own) {
            NodeTuple below = unused.remove(nameOf(member));
            merged.add(
                    below != null
                                    && below.getValueNode() instanceof MappingNode lower
                                    && member.getValueNode() instanceof MappingNode upper
                            ? new NodeTuple(member.getKeyNode(), merge(upper.getValue(), lower.getValue()))
                            : member);
        }
        merged.addAll(unused.values());
        return new MappingNode(Tag.MAP, merged, FlowStyle.BLOCK);
    }

    private static String nameOf(NodeTuple member) {
        return member.getKeyNode() instanceof ScalarNode key ? key.getValue() : "";
    }

    /** Refuses every key but these. Called first, so that a misspelt key is not reported as a missing one. */
    Section allow(List<String> known) {
        for (String key : members.keySet()) {
            if (!known.contains(key)) {
                throw fault(key, "unknown setting; expected one of " + String.join(", ", known));
            }
        }
        return this;
    }

    Section allow(String... known) {
        return allow(List.of(known));
    }

    static List<String> join(List<String> some, List<String> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }

    /** The keys that the file sets, in its order. */
    List<String> keys() {
        return List.copyOf(members.keySet());
    }

    /** The keys, where they are names of the user's choosing. */
    List<String> names(UnaryOperator<String> check) {
        return distinct(keys(), check);
    }

    /** Refuses names that would be spelt alike as environment variables. */
    List<String> distinct(List<String> names, UnaryOperator<String> check) {
        var variables = new HashSet<String>();
        for (String name : names) {
            if (!variables.add(Overrides.variableFor(checked(name, () -> check.apply(name))))) {
                throw fault(name, "differs from another name only in case or punctuation");
            }
        }
        return names;
    }

    /** Like {@link #optional}, for a key that may hold a section instead. */
    <T> Optional<T> singleValue(String key, Function<String, T> parser) {
        boolean isSection = nodeOf(key) instanceof MappingNode
                && overrides.valueOf(pathOf(key)).isEmpty();
        return isSection ? Optional.empty() : optional(key, parser);
    }

    /** Whether the key has a value, if only an empty list. */
    boolean isSet(String key) {
        return nodeOf(key) instanceof SequenceNode
                || optional(key, text -> text).isPresent();
    }

    /** What a key holds, for settings whose shape is the user's to choose. */
    enum Shape {
        SECTION,
        LIST,
        /** Text that is not in quotes, and so may be meant as a number or a truth value. */
        BARE,
        QUOTED
    }

    Shape shapeOf(String key) {
        Node node = nodeOf(key);
        if (node instanceof MappingNode) {
            return Shape.SECTION;
        }
        if (node instanceof SequenceNode) {
            return Shape.LIST;
        }
        return node instanceof ScalarNode scalar && !scalar.isPlain() ? Shape.QUOTED : Shape.BARE;
    }

    /** The list under a key, as a section whose keys count from 0. */
    Section items(String key) {
        var numbered = new ArrayList<NodeTuple>();
        if (nodeOf(key) instanceof SequenceNode sequence) {
            for (Node item : sequence.getValue()) {
                String index = Integer.toString(numbered.size());
                numbered.add(new NodeTuple(
                        new ScalarNode(Tag.STR, index, item.getStartMark(), item.getEndMark(), ScalarStyle.PLAIN),
                        item));
            }
        }
        return new Section(
                source, pathOf(key), lineOf(key), new MappingNode(Tag.MAP, numbered, FlowStyle.BLOCK), overrides);
    }

    /** The level below a key. It is empty if the file leaves the key out. */
    Section section(String key) {
        return new Section(source, pathOf(key), lineOf(key), nodeOf(key), overrides);
    }

    <T> Optional<T> optional(String key, Function<String, T> parser) {
        Optional<String> override = overrides.valueOf(pathOf(key));
        try {
            return override.or(() -> written(key).map(overrides::expand))
                    .map(String::strip)
                    .filter(text -> !text.isEmpty())
                    .map(parser);
        } catch (IllegalArgumentException e) {
            throw fault(key, String.valueOf(e.getMessage()));
        }
    }

    <T> T required(String key, Function<String, T> parser) {
        return optional(key, parser).orElseThrow(() -> fault(key, "is required"));
    }

    /** Like {@link #optional}, but a reference to a variable that is not set counts as no value. */
    <T> Optional<T> optionalIfSet(String key, Function<String, T> parser) {
        try {
            written(key).ifPresent(overrides::expand);
        } catch (Overrides.UnsetVariableException e) {
            members.remove(key);
        }
        return optional(key, parser);
    }

    /** A YAML list or, as the environment must spell it, values with commas between them. */
    <T> List<T> list(String key, Function<String, T> parser) {
        Optional<String> override = overrides.valueOf(pathOf(key));
        if (override.isEmpty() && nodeOf(key) instanceof SequenceNode sequence) {
            return checked(
                    key,
                    () -> sequence.getValue().stream()
                            .map(item -> parser.apply(overrides.expand(textOf(key, item))))
                            .toList());
        }
        return optional(
                        key,
                        text -> Stream.of(text.split("\\s*,\\s*")).map(parser).toList())
                .orElse(List.of());
    }

    /** Builds a value from several settings, and blames the key if they do not fit together. */
    <T> T checked(String key, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw fault(key, String.valueOf(e.getMessage()));
        }
    }

    BadInputException fault(String key, String reason) {
        String setting = pathOf(key);
        return overrides.valueOf(setting).isPresent()
                ? new BadInputException("%s: %s: %s".formatted(Overrides.variableFor(setting), setting, reason))
                : fault(lineOf(key), setting, reason);
    }

    private BadInputException fault(String reason) {
        return fault(line, path, reason);
    }

    private BadInputException fault(int at, String setting, String reason) {
        return new BadInputException(
                source + (at > 0 ? ", line " + at : "") + ": " + (setting.isEmpty() ? "" : setting + ": ") + reason);
    }

    private Optional<String> written(String key) {
        return Optional.ofNullable(nodeOf(key))
                .filter(node -> !node.getTag().equals(Tag.NULL))
                .map(node -> textOf(key, node));
    }

    private String textOf(String key, Node node) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw fault(key, "expected a single value; put one that starts with '{' or '[' in quotes");
    }

    private @Nullable Node nodeOf(String key) {
        NodeTuple member = members.get(key);
        return member == null ? null : member.getValueNode();
    }

    private String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    private int lineOf(String key) {
        NodeTuple member = members.get(key);
        return member == null ? line : lineOf(member);
    }

    private static int lineOf(NodeTuple member) {
        return member.getKeyNode().getStartMark().getLine() + 1;
    }
}
