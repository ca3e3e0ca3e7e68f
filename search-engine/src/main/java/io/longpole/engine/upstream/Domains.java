package io.longpole.engine.upstream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.BadInputException;
import java.net.IDN;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The sites that results must come from, and those that they must not. Each is a host, which covers its subdomains, and may
 * have a path, which covers what lies below it. Both lists are sorted, so that their order makes no other key.
 */
public record Domains(List<String> included, List<String> excluded) {
    public static final Domains ANY = new Domains(List.of(), List.of());

    private static final int MAX_LISTED = 300;
    private static final int MAX_LENGTH = 300;
    private static final Pattern WRITTEN =
            Pattern.compile("(?i)(?:https?://)?(?:\\*?\\.)?([^/:?#@\\s*]++)(?::\\d++)?(/[^?#\\s,]*+)?");
    private static final Pattern HOST = Pattern.compile("[a-z0-9_][a-z0-9_.-]*+");

    /** Takes sites as people and models write them, such as {@code https://Example.com/} or {@code *.gov}. */
    public static List<String> parse(String parameter, List<String> written) {
        if (written.size() > MAX_LISTED) {
            throw new BadInputException(parameter + " takes at most " + MAX_LISTED + " domains");
        }
        return written.stream()
                .map(String::strip)
                .filter(site -> !site.isEmpty())
                .map(site -> normalized(site)
                        .orElseThrow(() -> new BadInputException(parameter + " must list hosts, such as example.com")))
                .distinct()
                .sorted()
                .toList();
    }

    private static Optional<String> normalized(String site) {
        Matcher parts = WRITTEN.matcher(site);
        if (site.length() > MAX_LENGTH || !parts.matches()) {
            return Optional.empty();
        }
        String path = Objects.requireNonNullElse(parts.group(2), "").replaceFirst("[/*]+$", "");
        return Optional.of(asciiHost(parts.group(1)))
                .filter(HOST.asMatchPredicate())
                .map(host -> host + path);
    }

    private static String asciiHost(String host) {
        String bare = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
        try {
            return IDN.toASCII(bare, IDN.ALLOW_UNASSIGNED).toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException e) {
            return bare.toLowerCase(Locale.ROOT);
        }
    }

    public boolean isAny() {
        return included.isEmpty() && excluded.isEmpty();
    }

    /** The authority and path are those of a link. */
    public boolean allow(String authority, String path) {
        // What stands before an @ is a user's name, and may be made to look like a host.
        String host =
                asciiHost(authority.substring(authority.lastIndexOf('@') + 1).replaceFirst(":\\d*$", ""));
        return (included.isEmpty() || included.stream().anyMatch(site -> covers(site, host, path)))
                && excluded.stream().noneMatch(site -> covers(site, host, path));
    }

    private static boolean covers(String site, String host, String path) {
        int slash = site.indexOf('/');
        String domain = slash < 0 ? site : site.substring(0, slash);
        // A merge takes a link with www. and one without for the same.
        return (host.equals(domain) || host.endsWith("." + domain) || domain.equals("www." + host))
                && (slash < 0 || (unescaped(path) + "/").startsWith(unescaped(site.substring(slash)) + "/"));
    }

    private static String unescaped(String path) {
        try {
            return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            return path;
        }
    }

    /** What a resource that takes only so many hosts, and no paths, can be sent without losing a result. */
    Domains asHosts(int most) {
        List<String> hosts = included.stream()
                .map(site -> site.replaceFirst("/.*", ""))
                .distinct()
                .toList();
        return new Domains(
                hosts.size() > most ? List.of() : hosts,
                excluded.stream()
                        .filter(site -> !site.contains("/"))
                        .limit(most)
                        .toList());
    }
}
