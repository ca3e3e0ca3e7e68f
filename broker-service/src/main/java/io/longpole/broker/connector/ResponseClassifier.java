package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.CallException.Kind;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.ResponseCondition.Category;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Decides what a reply is: a page of results, or a failure and whose. The resource's conditions come first, then the status.
 *
 * <p>Any client can choose the query, and with it much of the reply. So a failure is blamed on the resource only where the
 * reply says so, and all else fails that search alone.
 */
final class ResponseClassifier {
    static final String PARTIAL = "the reply is partial";

    /** A used-up window that lasts longer than this is a quota. */
    private static final Duration LONGEST_RATE_WINDOW = Duration.ofHours(1);

    private static final List<String> MESSAGES =
            List.of("/message", "/error", "/error/message", "/error/code", "/detail", "/detail/error");

    /** It must be the whole message, since many a message quotes the query. */
    private static final Pattern NO_CREDIT =
            Pattern.compile("(?:not enough|insufficient|out of|no)[ _](?:credits?|balance|funds|quota)[.!]?"
                    + "|(?:credits?|quota)[ _](?:exhausted|exceeded)[.!]?");

    private final ReplyForm form;
    private final boolean forwardsHeaders;
    private final Selection selection;
    private final ConditionMatcher conditions;
    private final ResultMapper mapper;

    ResponseClassifier(ReplyForm form, boolean forwardsHeaders) {
        this.form = form;
        this.forwardsHeaders = forwardsHeaders;
        this.selection = Selection.of(form, MESSAGES);
        this.conditions = new ConditionMatcher(form.conditions());
        this.mapper = new ResultMapper(form);
    }

    /** Throws {@link CallException} unless the reply is a whole answer. */
    Page pageOf(HttpReply reply, String query) {
        JsonNode body = reply.status() == 200 ? parse(reply) : parseIfReadable(reply);
        Optional<ConditionMatcher.Match> match = conditions.match(reply.status(), body);
        if (match.isPresent() && match.get().category() != Category.EMPTY) {
            throw failureOf(match.get(), reply);
        }
        if (match.isEmpty() && reply.status() != 200) {
            throw failureOf(reply, body, query);
        }
        List<Result> results = match.isPresent() && mapper.lacksResults(body) ? List.of() : mapper.map(body, query);
        return new Page(
                results,
                new PageDetailsMapper(form.details()).map(body, results.size()),
                reply.headers("Cache-Control"),
                reply.age());
    }

    private JsonNode parse(HttpReply reply) {
        return switch (form.syntax()) {
            case JSON -> JsonReader.read(reply, selection);
            case FEED -> FeedReader.read(reply);
        };
    }

    private JsonNode parseIfReadable(HttpReply reply) {
        try {
            return parse(reply);
        } catch (CallException unreadable) {
            return MissingNode.getInstance();
        }
    }

    private static CallException failureOf(ConditionMatcher.Match match, HttpReply reply) {
        var headers = new LimitHeaders(reply, Instant.now());
        String evidence = (reply.status() == 200 ? "" : "HTTP " + reply.status() + ", ")
                + match.condition().text();
        return switch (match.category()) {
            case OUT_OF_CREDIT -> outOfCredit(evidence, headers);
            case LIMITED -> limited("the reply says that a limit is used up (" + evidence + ")", headers);
            case ERROR ->
                new CallException(Kind.RESOURCE, "the reply reports an error (" + evidence + ")", headers.retryAfter());
            case PARTIAL -> new CallException(PARTIAL + " (" + evidence + ")");
            case REFUSED, EMPTY ->
                new CallException("the reply says that the query could not be answered (" + evidence + ")");
        };
    }

    private CallException failureOf(HttpReply reply, JsonNode body, String query) {
        var headers = new LimitHeaders(reply, Instant.now());
        int status = reply.status();
        String reason = reply.summary();
        if (status / 100 == 4 && saysNoCredit(body, query)) {
            return outOfCredit(reason, headers);
        }
        return switch (status) {
            // The last two are Tavily's, for a plan's limit and a spending limit.
            case 402, 432, 433 -> outOfCredit(reason, headers);
            case 429 -> limited(reason, headers);
            // GitHub and others report a limit this way. A firewall's 403 may be about the query.
            case 403 ->
                headers.retryAfter().or(headers::untilSpentWindowsReset).isPresent()
                        ? limited(reason, headers)
                        : new CallException(reason);
            // The credentials may be one user's.
            case 401 -> new CallException(forwardsHeaders ? Kind.QUERY : Kind.RESOURCE, reason);
            case 502, 503, 504 -> new CallException(Kind.INTERRUPTED, reason, headers.retryAfter());
            default ->
                status / 100 == 5
                        ? new CallException(Kind.RESOURCE, reason, headers.retryAfter())
                        : new CallException(reason);
        };
    }

    private static boolean saysNoCredit(JsonNode body, String query) {
        return MESSAGES.stream()
                .map(pointer -> body.at(pointer).asText().strip().toLowerCase(Locale.ROOT))
                .anyMatch(message -> NO_CREDIT.matcher(message).matches()
                        && !query.toLowerCase(Locale.ROOT).contains(message));
    }

    private static CallException limited(String reason, LimitHeaders headers) {
        return headers.untilSpentWindowsReset()
                        .filter(left -> left.compareTo(LONGEST_RATE_WINDOW) > 0)
                        .isPresent()
                ? outOfCredit(reason, headers)
                : new CallException(Kind.RATE_LIMITED, reason, headers.untilLimitEnds());
    }

    private static CallException outOfCredit(String evidence, LimitHeaders headers) {
        return new CallException(
                Kind.OUT_OF_CREDIT,
                evidence + ": out of credit or quota",
                headers.untilSpentWindowsReset()
                        .filter(left -> left.compareTo(LONGEST_RATE_WINDOW) > 0)
                        .or(headers::retryAfter));
    }
}
