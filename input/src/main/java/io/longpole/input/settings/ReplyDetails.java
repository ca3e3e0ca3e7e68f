package io.longpole.input.settings;

import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What is read from a reply besides its results' fields.
 *
 * @param extra templates over one result, by the names that a client sees
 * @param total pointers to the number of matches; the first that has one counts
 * @param lists the pointer to each
 * @param isSnippet whether the content is cut down to the passage that matches
 * @param isContentInverted whether the content is a map from each word to its positions
 * @param isWrapped whether line ends in the texts only wrap them
 * @param highlights the pointer to an object with a member for each result, in their order; a result's pointers find theirs
 *     under {@link #HIGHLIGHT}
 */
public record ReplyDetails(
        Map<String, Template> extra,
        List<String> total,
        Map<ReplyList, String> lists,
        boolean isSnippet,
        boolean isContentInverted,
        boolean isWrapped,
        Optional<String> highlights) {
    public static final ReplyDetails NONE =
            new ReplyDetails(Map.of(), List.of(), Map.of(), false, false, false, Optional.empty());
    public static final String HIGHLIGHT = "_highlight";

    static final String SNIPPET = "snippet";
    static final List<String> KEYS = Section.join(
            List.of("extra", "total"),
            Stream.of(ReplyList.values()).map(ReplyList::key).toList());

    private static final int MAX_EXTRA_FIELDS = 32;

    /** The lists that a reply may have beside its results. */
    public enum ReplyList {
        ANSWERS,
        CORRECTIONS,
        INFOBOXES,
        SUGGESTIONS,
        /** Pairs of a name and a reason, for the engines behind the resource that did not answer. */
        FAILED_ENGINES;

        /** Its name in the settings. */
        public String key() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static ReplyDetails read(Section resource, String base) {
        Section written = resource.section("extra");
        if (written.keys().size() > MAX_EXTRA_FIELDS) {
            throw resource.fault("extra", "takes at most " + MAX_EXTRA_FIELDS + " fields");
        }
        var extra = new LinkedHashMap<String, Template>();
        for (String name : written.names(ResourceSettings::checkName)) {
            written.optional(name, text -> ReplyForm.fieldTemplate(text, base))
                    .ifPresent(value -> extra.put(name, value));
        }
        var lists = new EnumMap<ReplyList, String>(ReplyList.class);
        for (ReplyList list : ReplyList.values()) {
            resource.optional(list.key(), text -> ReplyForm.pointer(withoutBraces(text)))
                    .ifPresent(pointer -> lists.put(list, pointer));
        }
        return new ReplyDetails(
                Collections.unmodifiableMap(extra),
                resource.optional(
                                "total",
                                text -> ReplyForm.pointersOf(withoutBraces(text)).stream()
                                        .map(ReplyForm::pointer)
                                        .toList())
                        .orElse(List.of()),
                Collections.unmodifiableMap(lists),
                resource.isSet(SNIPPET),
                // Only a type sets these.
                resource.section("fields")
                                .optional("content", text -> text)
                                .equals(resource.optional("inverted-index", text -> text))
                        && resource.isSet("inverted-index"),
                resource.isSet("wrapped"),
                resource.optional("highlights", ReplyForm::pointer));
    }

    /** A pointer may be written as it is in a field. */
    private static String withoutBraces(String text) {
        return text.replaceFirst("^\\{(.*)}$", "$1");
    }
}
