package io.longpole.broker.check;

import static java.util.stream.Collectors.joining;

import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jsoup.nodes.Entities;

/** Warns of titles and contents that would reach users with markup in them. */
final class MarkupWarnings {
    /** A bare opening tag is not enough, since prose has them: {@code List<String>}, "the {@code <canvas>} tag". */
    private static final Pattern HTML = Pattern.compile(
            "</[a-z][a-z0-9]{0,15}>|<(?:p|br|hr|li) ?/?>|<[a-z][a-z0-9]{0,15} [a-z-]{1,30}=[\"']"
                    + "|&#(?:\\d{1,7}|x\\p{XDigit}{1,6});|&([a-z][a-z0-9]{1,31});",
            Pattern.CASE_INSENSITIVE);

    /** The links and bold text of wikitext and of Markdown. */
    private static final Pattern LIGHTWEIGHT = Pattern.compile("\\[\\[\\p{L}[^\\[\\]]{0,60}]]|'''\\p{L}[^']{0,60}'''"
            + "|\\[[^\\[\\]]{1,60}]\\(https?://|(?<!\\S)\\*\\*\\p{L}[^*]{0,60}(?<=\\S)\\*\\*");

    private MarkupWarnings() {}

    /** @param html the fields that the settings already turn from HTML into text */
    static List<String> of(List<Result> results, Set<Field> html) {
        var warnings = new ArrayList<String>();
        var unconverted = new TreeSet<Field>();
        var samples = new ArrayList<String>();
        for (Field field : List.of(Field.TITLE, Field.CONTENT)) {
            List<String> texts = results.stream()
                    .map(field == Field.TITLE ? Result::title : Result::content)
                    .toList();
            Optional<String> tag = firstIn(texts, MarkupWarnings::htmlIn);
            if (tag.isPresent() && !html.contains(field)) {
                unconverted.add(field);
                samples.add(field.key() + " has " + tag.get());
            } else {
                tag.or(() -> firstIn(texts, MarkupWarnings::lightweightIn))
                        .ifPresent(sample -> warnings.add(
                                "A result looks like markup that no setting converts: its %1$s has %2$s. If the resource has a field of plain text, name it in fields.%1$s"
                                        .formatted(field.key(), sample)));
            }
        }
        if (!unconverted.isEmpty()) {
            // The setting replaces the type's list, so the advice repeats what is in it.
            unconverted.addAll(html);
            warnings.add("A result looks like HTML: its %s. To turn it into plain text, set html: [%s]"
                    .formatted(
                            String.join(" and its ", samples),
                            unconverted.stream().map(Field::key).collect(joining(", "))));
        }
        return warnings;
    }

    private static Optional<String> firstIn(List<String> texts, Function<String, Optional<String>> finder) {
        return texts.stream().flatMap(text -> finder.apply(text).stream()).findFirst();
    }

    private static Optional<String> htmlIn(String text) {
        return HTML.matcher(text)
                .results()
                .filter(match -> match.group(1) == null || Entities.isNamedEntity(match.group(1)))
                .map(MatchResult::group)
                .findFirst();
    }

    private static Optional<String> lightweightIn(String text) {
        return LIGHTWEIGHT.matcher(text).results().map(MatchResult::group).findFirst();
    }
}
