package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out {@code {fields}}: the names of the stored fields that a mapping reads, so that no other need be sent. */
final class Projection {
    static final String KEY = "projection";

    /** Other characters are syntax in some engine's list of fields. */
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_@][\\p{L}\\p{N}_.-]*+");

    private static final Pattern INDEX = Pattern.compile("\\d++");

    private static final int MAX_NAME_LENGTH = 200;

    private Projection() {}

    /** Empty if the names cannot be told for certain. The resource is then asked for whole documents. */
    static List<String> read(Section resource, ReplyForm reply) {
        Section projection = resource.section(KEY).allow("from", "except", "unless");
        List<String> from = projection.list("from", ReplyForm::pointerOrRoot);
        List<String> documents = from.isEmpty() ? List.of("") : from;
        List<String> unless = projection.list("unless", ReplyForm::pointer);
        List<String> except = projection.list("except", ReplyForm::pointer);
        List<String> used = Stream.concat(reply.resultPointers(), testedInResults(reply))
                .filter(pointer ->
                        below(except.stream(), pointer + "/").findAny().isEmpty())
                .toList();
        List<String> names = used.stream()
                .flatMap(pointer -> below(documents.stream(), pointer).limit(1))
                .map(Projection::dottedName)
                .distinct()
                .toList();
        boolean isCertain = names.stream().allMatch(PLAIN_NAME.asMatchPredicate())
                && used.stream()
                        .noneMatch(pointer ->
                                below(unless.stream(), pointer).findAny().isPresent());
        return isCertain ? names : List.of();
    }

    /** The name of a document's field, with dots between those of nested ones. */
    static String checkName(String name) {
        if (name.length() > MAX_NAME_LENGTH || !PLAIN_NAME.matcher(name).matches()) {
            throw Values.expected("the name of a field, such as description or details.text", name);
        }
        return name;
    }

    static String pointerTo(String name) {
        return "/" + name.replace('.', '/');
    }

    /** A condition such as {@code /hits/0/hidden} reads a stored field too. */
    private static Stream<String> testedInResults(ReplyForm reply) {
        return reply.conditionPointers()
                .flatMap(pointer -> below(reply.resultArrays(), pointer))
                .filter(rest -> rest.matches("/\\d+/.*"))
                .map(rest -> rest.substring(rest.indexOf('/', 1)));
    }

    /** The rest of the pointer, for each of the parents that it lies below. */
    private static Stream<String> below(Stream<String> parents, String pointer) {
        return parents.filter(parent -> pointer.startsWith(parent + "/"))
                .map(parent -> pointer.substring(parent.length()));
    }

    /** No engine selects one element of an array, so {@code /images/0/url} needs all of {@code images}. */
    private static String dottedName(String pointer) {
        return Stream.of(pointer.substring(1).split("/", -1))
                .takeWhile(INDEX.asMatchPredicate().negate())
                .collect(joining("."));
    }
}
