package io.longpole.input.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a resource is reached, and as whom.
 *
 * @param login for basic authentication
 * @param authorities the certificates to trust, in PEM; if there are none, those that the JVM trusts
 */
public record Access(Optional<Secret> apiKey, Optional<Login> login, Optional<Proxy> proxy, List<String> authorities) {
    static final List<String> KEYS = List.of("api-key", "username", "password", "proxy", "ca-file");

    private static final Pattern USER_IN_URL = Pattern.compile("[^/]*//([^/?#]*)@");
    private static final Pattern PROXY =
            Pattern.compile("(?i)http://(?:[^/?#]*@)?(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)]):(\\d{1,5})/?");
    private static final int MAX_HEADER_LENGTH = 8_192;

    /** A name and its password, which may be empty. */
    public record Login(String username, Secret password) {
        /** The value of an Authorization header, after the word Basic. */
        public String token() {
            return Base64.getEncoder().encodeToString((username + ":" + password.reveal()).getBytes(UTF_8));
        }
    }

    /** An HTTP proxy. */
    public record Proxy(String host, int port, Optional<Login> login) {}

    static Access read(Section resource, Template url, Path folder) {
        Optional<String> username = resource.optional("username", Access::username);
        Optional<String> password = resource.optional("password", text -> text);
        if (password.isPresent() && username.isEmpty()) {
            throw resource.fault("password", "goes together with username");
        }
        Optional<Login> inUrl = resource.checked("url", () -> loginIn(url.text()));
        if (username.isPresent() && inUrl.isPresent()) {
            throw resource.fault("username", "is in the url already");
        }
        return new Access(
                resource.optional("api-key", text -> new Secret(headerText(text))),
                username.map(name -> new Login(name, new Secret(password.orElse(""))))
                        .or(() -> inUrl),
                resource.optional("proxy", Access::parseProxy),
                resource
                        .optional("ca-file", name -> PemFile.certificates(folder.resolve(name)))
                        .orElse(List.of())
                        .stream()
                        .map(Access::asPem)
                        .toList());
    }

    /** For a resource that has no other settings of this kind. */
    static Access of(Template url) {
        return new Access(Optional.empty(), loginIn(url.text()), Optional.empty(), List.of());
    }

    static String headerText(String text) {
        if (text.length() > MAX_HEADER_LENGTH || !text.matches("[ -~]*+")) {
            throw new IllegalArgumentException("must fit a header: up to 8,192 ASCII characters, on one line");
        }
        return text;
    }

    private static String username(String text) {
        if (text.contains(":")) {
            throw new IllegalArgumentException("cannot hold a colon; the password has a setting of its own");
        }
        return text;
    }

    private static Optional<Login> loginIn(String url) {
        Matcher user = USER_IN_URL.matcher(url);
        if (!user.lookingAt()) {
            return Optional.empty();
        }
        String[] parts = user.group(1).split(":", 2);
        return Optional.of(new Login(decode(parts[0]), new Secret(parts.length > 1 ? decode(parts[1]) : "")));
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            // Its own message quotes the password.
            throw new IllegalArgumentException("has a % that starts no escape; write it as %25");
        }
    }

    private static Proxy parseProxy(String text) {
        Matcher proxy = PROXY.matcher(text);
        int port = proxy.matches() ? Integer.parseInt(proxy.group(3)) : 0;
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException("expected http://[user:password@]host:port");
        }
        return new Proxy(Objects.requireNonNullElse(proxy.group(1), proxy.group(2)), port, loginIn(text));
    }

    /** The text is part of the resource's fingerprint, so it must not depend on how the file was laid out. */
    private static String asPem(Certificate certificate) {
        try {
            return "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                    .formatted(Base64.getEncoder().encodeToString(certificate.getEncoded()));
        } catch (CertificateException e) {
            throw new IllegalArgumentException("holds a damaged certificate", e);
        }
    }
}
