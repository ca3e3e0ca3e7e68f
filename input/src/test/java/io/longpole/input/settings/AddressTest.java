package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " | ", textBlock = """
            searxng   | http://h/search?k=hunter2&q=<query>     | write {query} in place of <query>
            rss       | http://h/hunter2?q=%s&n=1               | write {query} in place of %s
            rss       | http://h/hunter2?q={q}                  | write {query} in place of {q}
            rss       | http://h/hunter2?q={QUERY}              | write {query} in place of {QUERY}
            rss       | http://h/hunter2?q={{query}}            | write {query} in place of {{query}}
            rss       | http://h/hunter2?q={}                   | write {query} in place of {}
            rss       | http://h/?q={query}&k={hunter2}         | expected a placeholder among query,
            rss       | http://h/?q={query}&k=<hunter2>         | write the real value in its place
            searxng   | https://h/search?q=hunter2&language=en  | write it in place of the search words, as in ?q={query}
            searxng   | 192.0.2.1:8888/hunter2                  | write http:// or https:// before the host
            searxng   | localhost:8888                          | write http:// or https:// before the host
            searxng   | ann:hunter2@h                           | write http:// or https:// before the host
            searxng   | //h/hunter2                             | write http:// or https:// before the host
            searxng   | http:/h/hunter2                         | with a colon and two slashes
            searxng   | https//h/hunter2                        | with a colon and two slashes
            searxng   | http:///h/hunter2                       | with a colon and two slashes
            searxng   | htps://h/hunter2                        | expected an http:// or https:// URL
            searxng   | http://https://h/hunter2                | write http:// or https:// once
            searxng   | curl http://h/hunter2                   | write the URL alone
            searxng   | <http://h/hunter2>                      | write the URL alone
            searxng   | http://:8888/hunter2                    | has no host
            searxng   | http://h:88888/hunter2                  | a port of up to 65535
            searxng   | http://bücher.example/hunter2           | write its xn-- form
            searxng   | http://h/hunter2#top                    | remove both, or write %23
            searxng   | http://ann:hunter2#1@h                  | user name or password; percent-encode it
            searxng   | http://ann:hunter2^@h                   | user name or password; percent-encode it
            searxng   | http://ann:hunter2%s@h                  | user name or password; percent-encode it
            solr      | http://ann:hunter2@h/my docs            | write %20 for a space
            solr      | http://h:8983solr/hunter2               | needs a / between its port and its path
            solr      | http://h:8983/solr/#/hunter2/query      | write the collection's address
            solr      | http://h/hunter2?mm=75%                 | write %25 for a percent sign
            solr      | http://h/hunter2?qf=title^2             | write %5E in place of ^
            mediawiki | https://h/w/index.php?search=hunter2    | write the address of its api.php
            mediawiki | https://h/wiki/Main_Page                | write the address of its api.php
            """)
    void aBadUrlIsToldWhatToTypeAndIsNotQuoted(String type, String url, String advice, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("settings.yaml"),
                "longpole: {resources: {it: {type: %s, url: '%s'}}}".formatted(type, url));

        assertThatThrownBy(() -> Settings.load(Optional.of(file), Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("line 1: longpole.resources.it.url: ", advice)
                .hasMessageNotContaining("hunter2");
    }
}
