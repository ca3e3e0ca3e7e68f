package io.longpole.broker.connector;

import io.longpole.engine.upstream.CallException;
import io.vertx.core.MultiMap;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** A whole reply of any status. One thread at a time may use it. */
final class HttpReply {
    /** The one content encoding that we offer. */
    static final String GZIP = "gzip";

    static final int MAX_BYTES = 5 << 20;
    static final String TOO_LARGE = "the reply is over 5 MB";

    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*[\"']?([\\w.:-]+)");
    private static final Pattern SECONDS = Pattern.compile("\\d+");
    private static final int MAX_DIGITS = 9;

    private final String url;
    private final int status;
    private final MultiMap headers;
    private byte[] body;
    private String encoding;
    private String summary;

    HttpReply(String url, int status, MultiMap headers, byte[] body) {
        this.url = url;
        this.status = status;
        this.summary = "HTTP " + status;
        this.headers = headers;
        this.body = body;
        this.encoding =
                String.join(",", headers.getAll("Content-Encoding")).strip().toLowerCase(Locale.ROOT);
    }

    static CallException tooLarge() {
        return new CallException(TOO_LARGE);
    }

    /** Reads a header's count of seconds. One too large to hold counts as some thirty years. */
    static Optional<Duration> seconds(String text) {
        return Optional.of(text)
                .filter(SECONDS.asMatchPredicate())
                .map(digits -> digits.replaceFirst("^0+(?=.)", ""))
                .map(digits -> Duration.ofSeconds(
                        Long.parseLong(digits.length() > MAX_DIGITS ? "9".repeat(MAX_DIGITS) : digits)));
    }

    /** The URL that answered. Its query and its user part may hold a secret. */
    URI url() {
        return URI.create(url);
    }

    HttpReply notFollowedBecause(String reason) {
        summary = reason;
        return this;
    }

    /** What a client is told if the status makes it a failure. */
    String summary() {
        return summary;
    }

    int status() {
        return status;
    }

    Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name)).map(String::strip);
    }

    /** All of a header's values, with commas between. */
    String headers(String name) {
        return String.join(",", headers.getAll(name));
    }

    Duration age() {
        return header("Age").flatMap(HttpReply::seconds).orElse(Duration.ZERO);
    }

    /** What the Content-Type header calls the charset. */
    Optional<String> charsetLabel() {
        return header("Content-Type")
                .map(CHARSET::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1));
    }

    /** Whether the content is known to be no larger than this, which takes decompressing no more of it. */
    boolean fitsIn(int bytes) {
        try {
            return body.length <= bytes && decompress(bytes);
        } catch (IOException e) {
            // Whoever reads the content will report that, unless the status matters more.
            return false;
        }
    }

    /** The body, decompressed. */
    byte[] content() {
        try {
            if (!decompress(MAX_BYTES)) {
                throw tooLarge();
            }
        } catch (IOException e) {
            throw new CallException("the reply's compression is damaged");
        }
        if (!encoding.isEmpty() && !encoding.equals("identity")) {
            throw new CallException("the reply has a content encoding that was not offered");
        }
        return body;
    }

    private boolean decompress(int maxBytes) throws IOException {
        if (encoding.equals(GZIP) || encoding.equals("x-gzip")) {
            try (var inflating = new GZIPInputStream(new ByteArrayInputStream(body))) {
                byte[] content = inflating.readNBytes(maxBytes + 1);
                if (content.length > maxBytes) {
                    return false;
                }
                body = content;
                encoding = "";
            }
        }
        return true;
    }
}
