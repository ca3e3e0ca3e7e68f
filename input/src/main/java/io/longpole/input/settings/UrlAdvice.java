package io.longpole.input.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says what to type in place of a URL that was refused. A URL may hold a secret anywhere, so none of its words is quoted. */
final class UrlAdvice {
    private static final String QUERY_WORD = "(?:q|query|search|search[_ -]?(?:terms?|query)|terms?|keywords?|text)";

    /** How browsers, other programs and manuals mark the place of the query. */
    private static final Pattern QUERY_MARK =
            Pattern.compile("(?i)<WORD>|\\{\\{WORD}}|\\{(?!(?-i:query)})(?:WORD|0|)}|%WORD%|%s(?!\\w)|%@(?=&|$)"
                    .replace("WORD", QUERY_WORD));

    private static final Pattern NEEDS_ESCAPE = Pattern.compile("[\"<>\\\\^`|]");

    /** The first that is found in a URL names its fault. */
    private static final List<Rule> RULES = List.of(
            new Rule("^https?://https?:?/", "has its scheme twice; write http:// or https:// once"),
            new Rule("^(?!https?:)[^/]+https?://", "has something before its http:// or https://; write the URL alone"),
            new Rule(
                    "^https?(?:[/\\\\;]|:(?!//[^/])(?!//$))",
                    "must start with exactly http:// or https://, with a colon and two slashes"),
            new Rule(
                    "^(?!https?:)[\\w+.-]*://", "expected an http:// or https:// URL; write one of these as its start"),
            new Rule(
                    "^(?!https?://)",
                    "has no scheme; write http:// or https:// before the host, as in http://localhost:8080"),
            new Rule(
                    "<[\\w .-]+>",
                    "has a <name> in angle brackets; write the real value in its place, or {query} for the search words"),
            new Rule(
                    "[\\s\\p{Z}\\p{C}]",
                    "is not a URL: it has a space or an invisible character; remove it, or write %20 for a space"),
            new Rule(
                    "^https?://(?![\\w.-]+(?::\\d+)?[/?])(?!(?:[\\w.~!$&'()*+,;=:-]|%\\p{XDigit}{2})*+@[^@]*$).*@",
                    "has a special character in its user name or password; percent-encode it, as in %40 for @ and %23 for #"),
            new Rule(
                    "/solr/#/",
                    "is a page of Solr's admin; write the collection's address, as in http://localhost:8983/solr/docs"),
            new Rule(
                    "#",
                    "has a #, and what follows that reaches no server; remove both, or write %23 if the # is part of a value"),
            new Rule("%(?!\\p{XDigit}{2})", "has a % that starts no escape; write %25 for a percent sign"),
            new Rule(
                    "\\{\\{|}}",
                    "has a doubled brace; write a placeholder with single ones, and %7B and %7D for braces as text"),
            new Rule(
                    "^https?://(?:[^/?@]*@)?(?:[:/?]|$)",
                    "has no host; write one after the //, as in http://localhost:8080"),
            new Rule(
                    "^https?://(?:[^/?@]*@)?[\\w.-]+:\\d+[a-z]",
                    "needs a / between its port and its path, as in http://localhost:8080/search"),
            new Rule(
                    "^https?://(?:[^/?@]*@)?[^/?@]*[^\\p{ASCII}][^/?@]*(?:[/?]|$)",
                    "has a host that is not ASCII; write its xn-- form"));

    private record Rule(Pattern fault, String advice) {
        Rule(String fault, String advice) {
            this(Pattern.compile(fault, Pattern.CASE_INSENSITIVE), advice);
        }
    }

    private UrlAdvice() {}

    static String forUnknownPlaceholder(String url) {
        return forQueryMark(url)
                .orElseGet(() -> Stream.of(Placeholder.values())
                        .map(Placeholder::key)
                        .collect(joining(
                                ", ", "expected a placeholder among ", "; write %7B and %7D for braces as text")));
    }

    static String forInvalid(String url) {
        return forQueryMark(url)
                .or(() -> RULES.stream()
                        .filter(rule -> rule.fault().matcher(url).find())
                        .map(Rule::advice)
                        .findFirst())
                .or(() -> forCharacter(url))
                .orElse("is not a URL; write it as http://host:port/path, with a port of up to 65535 or none,"
                        + " and with %5B and %5D for [ and ] in the path");
    }

    private static Optional<String> forQueryMark(String url) {
        // A password may hold what looks like a mark.
        Matcher mark = QUERY_MARK.matcher(url.replaceFirst("//[^/?]*@", "//"));
        return mark.find() ? Optional.of("write {query} in place of " + mark.group()) : Optional.empty();
    }

    private static Optional<String> forCharacter(String url) {
        return NEEDS_ESCAPE
                .matcher(url)
                .results()
                .findFirst()
                .map(found -> "is not a URL; write %s in place of %s"
                        .formatted(URLEncoder.encode(found.group(), UTF_8), found.group()));
    }
}
