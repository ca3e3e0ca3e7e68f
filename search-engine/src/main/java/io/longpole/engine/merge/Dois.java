package io.longpole.engine.merge;

import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Digital Object Identifiers, by which one paper is known under many links. */
public final class Dois {
    private static final Pattern DOI =
            Pattern.compile("(?i)(?:https?://(?:dx\\.)?doi\\.org/|doi:\\s*+)?(10\\.\\d{4,9}/\\S++)");
    private static final Pattern ARXIV = Pattern.compile("(?i)https?://arxiv\\.org/abs/(\\S+?)(?:v\\d++)?");

    private Dois() {}

    /** The bare DOI in lower case, or empty if the text is none. A link to arXiv gives the one that arXiv registers. */
    public static String normalize(String text) {
        Matcher doi = DOI.matcher(text);
        Matcher arxiv = ARXIV.matcher(text);
        String bare = doi.matches() ? doi.group(1) : arxiv.matches() ? "10.48550/arxiv." + arxiv.group(1) : "";
        return bare.toLowerCase(Locale.ROOT);
    }

    /** The key of its link at doi.org, so that a result with that link and no DOI is a duplicate too. */
    static Optional<Long> keyOf(ResultDetails details) {
        String doi = details.text(Field.DOI);
        return doi.isEmpty() ? Optional.empty() : Optional.of(UrlIdentity.hashOf("https://doi.org/" + doi));
    }
}
