package io.longpole.input.settings;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The JSON of a POST request, with templates for strings. */
public sealed interface Body {
    /** An object. */
    record Members(Map<String, Body> members) implements Body {}

    /** An array. */
    record Items(List<Body> items) implements Body {}

    /** A string, or a number if the template is just a placeholder for one. */
    record Text(Template template) implements Body {}

    /** A number or a truth value, as JSON spells it. */
    record Literal(String json) implements Body {}

    default Stream<Template> templates() {
        if (this instanceof Members object) {
            return object.members().values().stream().flatMap(Body::templates);
        }
        if (this instanceof Items array) {
            return array.items().stream().flatMap(Body::templates);
        }
        return this instanceof Text text ? Stream.of(text.template()) : Stream.empty();
    }
}
