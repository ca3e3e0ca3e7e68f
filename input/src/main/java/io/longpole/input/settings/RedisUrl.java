package io.longpole.input.settings;

import io.longpole.input.settings.RedisAccess.Login;
import io.longpole.input.settings.RedisAccess.Node;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** One {@code redis[s]://[[user]:password@]host[:port][/database]}. No message repeats it, for the password's sake. */
record RedisUrl(Node node, boolean usesTls, Optional<Login> login, int database) {
    private static final int DEFAULT_PORT = 6379;
    private static final int MAX_URLS = 64;
    /** A comma elsewhere may be part of a password. */
    private static final Pattern SEPARATOR = Pattern.compile(",\\s*+(?=rediss?://)");

    static final RedisUrl LOCAL = new RedisUrl(new Node("127.0.0.1", DEFAULT_PORT), false, Optional.empty(), 0);

    /** Reads URLs with commas between them, which may differ only in host and port. */
    static List<RedisUrl> parseAll(String text) {
        List<RedisUrl> urls = SEPARATOR
                .splitAsStream(text)
                .map(String::strip)
                .map(RedisUrl::parse)
                .toList();
        if (urls.size() > MAX_URLS) {
            throw new IllegalArgumentException("expected at most " + MAX_URLS + " URLs");
        }
        if (urls.stream().map(url -> url.at(LOCAL.node)).distinct().count() > 1) {
            throw new IllegalArgumentException("the URLs may differ only in host and port");
        }
        return urls;
    }

    private RedisUrl at(Node other) {
        return new RedisUrl(other, usesTls, login, database);
    }

    private static RedisUrl parse(String text) {
        String wanted = "expected redis://[user:password@]host[:port][/database], or rediss:// for TLS,"
                + " with special characters in the password percent-encoded";
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(wanted); // The cause would repeat the password.
        }
        if (!text.matches("rediss?://[^/?#]+(/\\d{0,4})?") || url.getHost() == null || url.getPort() > 65_535) {
            throw new IllegalArgumentException(wanted);
        }
        return new RedisUrl(
                new Node(url.getHost().replaceAll("[\\[\\]]", ""), url.getPort() < 0 ? DEFAULT_PORT : url.getPort()),
                url.getScheme().equals("rediss"),
                Optional.ofNullable(url.getRawUserInfo()).flatMap(RedisUrl::login),
                url.getPath().length() > 1 ? Integer.parseInt(url.getPath().substring(1)) : 0);
    }

    private static Optional<Login> login(String userInfo) {
        int colon = userInfo.indexOf(':');
        Optional<String> user = colon > 0 ? Optional.of(decode(userInfo.substring(0, colon))) : Optional.empty();
        String password = decode(userInfo.substring(colon + 1));
        return user.isEmpty() && password.isEmpty()
                ? Optional.empty()
                : Optional.of(new Login(user, new Secret(password)));
    }

    private static String decode(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
