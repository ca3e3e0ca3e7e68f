package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads a reply as any call would, and then looks in it for what would help a person to mend the settings. */
final class ReplyDiagnostics {
    private static final String FIELDS_HINT = "The first result has values at: ";
    private static final int MAX_PATHS = 20;
    private static final int MAX_PATH_DEPTH = 6;
    private static final int MAX_MESSAGE_LENGTH = 300;

    /** Where the built-in types, and most other services, explain an error. */
    private static final List<String> MESSAGES = List.of(
            "/error/root_cause/0/reason",
            "/_shards/failures/0/reason/reason",
            "/error/msg",
            "/error/message",
            "/error/detail",
            "/error/info",
            "/errors/0/text",
            "/detail/error",
            "/detail",
            "/message",
            "/error");

    private final ResourceSettings settings;
    private final Function<HttpReply, Page> reader;
    private final Redactor redactor;

    ReplyDiagnostics(ResourceSettings settings, Function<HttpReply, Page> reader) {
        this.settings = settings;
        this.reader = reader;
        this.redactor = new Redactor(settings.api());
    }

    Probe diagnose(HttpReply reply) {
        List<Result> results = List.of();
        Optional<String> failure = Optional.empty();
        try {
            results = reader.apply(reply).results();
        } catch (CallException e) {
            failure = Optional.ofNullable(e.getMessage());
        }
        var hints = new ArrayList<String>();
        failure.flatMap(ReplyDiagnostics::hintAtReason).ifPresent(hints::add);
        hintAtStatus(reply.status()).ifPresent(hints::add);
        try {
            hints.addAll(hintsAtContent(parse(reply), reply.status() == 200, results, failure));
        } catch (CallException unreadable) {
            reply.header("Content-Type").ifPresent(type -> hints.add("The reply's type is " + shown(type)));
        }
        return new Probe(results.stream().map(this::redacted).toList(), failure, List.copyOf(hints));
    }

    static boolean listsFields(Probe probe) {
        return probe.hints().stream().anyMatch(hint -> hint.startsWith(FIELDS_HINT));
    }

    Probe unanswered(Throwable failure) {
        String reason = String.valueOf(failure.getMessage());
        return new Probe(
                List.of(), Optional.of(reason), hintAtReason(reason).stream().toList());
    }

    private JsonNode parse(HttpReply reply) {
        return switch (settings.api().reply().syntax()) {
            case JSON -> JsonReader.readWhole(reply);
            case FEED -> FeedReader.read(reply);
        };
    }

    private static Optional<String> hintAtReason(String reason) {
        return switch (reason) {
            case Transport.TLS_FAILED ->
                Optional.of("The certificate must name the url's host. If a private authority signed it, set ca-file");
            case HttpReply.TOO_LARGE ->
                Optional.of(
                        "Lower page-size, or set fields.content to a shorter field than the whole text, such as a summary");
            default -> Optional.empty();
        };
    }

    private Optional<String> hintAtStatus(int status) {
        return switch (status) {
            case 401, 403 ->
                Optional.of(
                        settings.forwardedHeaders().isEmpty()
                                ? "Check api-key, or username and password. SearXNG says 403 unless json is among its search.formats"
                                : "The probe comes from no user, so it lacks the forwarded headers");
            case 404, 405 -> Optional.of("Check the url: for most types it names the index or collection");
            default -> Optional.empty();
        };
    }

    private List<String> hintsAtContent(JsonNode reply, boolean isOk, List<Result> results, Optional<String> failure) {
        boolean hasFailed = failure.isPresent();
        boolean isPartial = failure.filter(reason -> reason.startsWith(ResponseClassifier.PARTIAL))
                .isPresent();
        var hints = new ArrayList<String>();
        if (hasFailed) {
            MESSAGES.stream()
                    .map(reply::at)
                    .filter(JsonNode::isTextual)
                    .findFirst()
                    .ifPresent(message -> hints.add("The resource says: " + shown(message.textValue())));
        }
        JsonNode items = reply.at(settings.api().reply().results());
        if (isOk && hasFailed && !items.isArray()) {
            hints.add("The reply has arrays at: " + pathsIn(reply, JsonNode::isArray));
        }
        int read = items.isArray() ? Math.min(items.size(), RequestForm.MAX_PAGE_SIZE) : 0;
        boolean hasDropped = !hasFailed && results.size() < read;
        if (hasDropped) {
            hints.add(
                    (read - results.size()) + " of " + read + " results have no http or https link, and were dropped");
        }
        if (read > 0
                && !isPartial
                && (hasFailed
                        || hasDropped
                        || results.get(0).title().isEmpty()
                        || results.get(0).content().isEmpty())) {
            hints.add(FIELDS_HINT
                    + pathsIn(
                            items.get(0),
                            value -> value.isValueNode() || value.path(0).isValueNode()));
        }
        return hints;
    }

    private String pathsIn(JsonNode root, Predicate<JsonNode> isWanted) {
        List<String> paths =
                paths("", root, isWanted, 0).limit(MAX_PATHS).map(this::shown).toList();
        return paths.isEmpty() ? "no path" : String.join(", ", paths);
    }

    private static Stream<String> paths(String path, JsonNode node, Predicate<JsonNode> isWanted, int depth) {
        if (isWanted.test(node)) {
            return Stream.of(path.isEmpty() ? "/" : path);
        }
        if (depth == MAX_PATH_DEPTH || node.isEmpty()) {
            return Stream.empty();
        }
        if (node.isArray()) {
            return paths(path + "/0", node.get(0), isWanted, depth + 1);
        }
        return node.propertyStream()
                .flatMap(member -> paths(
                        path + "/" + member.getKey().replace("~", "~0").replace("/", "~1"),
                        member.getValue(),
                        isWanted,
                        depth + 1));
    }

    private String shown(String text) {
        return Texts.cut(redactor.redact(text), MAX_MESSAGE_LENGTH);
    }

    private Result redacted(Result result) {
        return new Result(
                redactor.redact(result.url()),
                redactor.redact(result.title()),
                redactor.redact(result.content()),
                redactor.redact(result.thumbnail()),
                result.published(),
                new ResultDetails(
                        redacted(result.details().fields()),
                        redacted(result.details().extra())));
    }

    private <K> Map<K, JsonNode> redacted(Map<K, JsonNode> values) {
        var shown = new LinkedHashMap<K, JsonNode>();
        values.forEach((name, value) -> shown.put(
                name, TextNode.valueOf(redactor.redact(value.isTextual() ? value.textValue() : value.toString()))));
        return shown;
    }
}
