package io.longpole.system;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.cli.Longpole;
import io.longpole.input.settings.Settings;
import io.longpole.store.TestRedisCertificate;
import io.longpole.system.Manual.Block;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's settings load, its commands work, and its links lead somewhere. {@link TutorialIT} follows the tutorial. */
class ManualTest {
    /** Their YAML is for other programs, or in parts that only make sense in turn. */
    private static final Set<String> WITH_OTHER_YAML = Set.of("CONTRIBUTING.md", "deploy.md", "tutorial.md");

    private static final Set<String> NEEDING_NO_SERVER = Set.of("inspect", "simulate", "generate");
    private static final Pattern COMMAND = Pattern.compile("(?m)(?:^|^ +|`)(?:\\./)?longpole ([a-z]+ [^`#\\n]*)");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeTheFilesThatItNames() throws IOException {
        TestRedisCertificate certificate = TestRedisCertificate.forLoopback();
        for (String name : List.of("internal-ca.pem", "redis-ca.pem", "tls.crt")) {
            Files.copy(certificate.file(), folder.resolve(name));
        }
        Files.copy(certificate.key(), folder.resolve("tls.key"));
        for (String log : List.of("searches.csv", "access.log.gz", "last-week.jsonl")) {
            longpole("generate --requests 300 --output " + log);
        }
    }

    static Stream<Block> settings() {
        return blocks().filter(block -> block.language().equals("yaml")
                && !WITH_OTHER_YAML.contains(block.page().getFileName().toString()));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void settingsLoad(Block block) throws IOException {
        var environment = new HashMap<>(VARIABLE.matcher(block.text())
                .results()
                .map(reference -> reference.group(1))
                .distinct()
                .collect(toMap(name -> name, name -> "a-long-secret-for-" + name)));
        environment.put("LONGPOLE_RESOURCES_ADDED_TYPE", "mock");
        Path file = Files.writeString(folder.resolve("longpole.yaml"), asWholeFile(block.text()));

        assertThat(Settings.load(Optional.of(file), environment).resources()).isNotEmpty();
    }

    /** A block is a whole file, a resource, or some settings of one. */
    private static String asWholeFile(String yaml) {
        if (yaml.startsWith("longpole:")) {
            return yaml;
        }
        String resource =
                yaml.contains("type: ") ? yaml : "own:\n  type: solr\n  url: http://h/solr/c\n" + yaml.indent(2);
        return "longpole:\n  resources:\n" + resource.indent(4);
    }

    static Stream<String> commands() {
        return Manual.pages().stream()
                .flatMap(page -> Stream.concat(
                        Stream.of(Manual.proseOf(page)),
                        Manual.blocksOf(page).stream().map(Block::text)))
                .flatMap(text -> COMMAND.matcher(text).results())
                .map(found -> found.group(1).strip())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandHasItsFlags(String command) {
        String name = command.split(" ", -1)[0];

        assertThat(longpole(name + " --help"))
                .contains("longpole " + name)
                .satisfies(help -> assertThat(flagsIn(help)).containsAll(flagsIn(command)));
    }

    /** The benchmarks' commands take minutes, and those of a contributor name a policy that is yet to be written. */
    static Stream<String> commandsThatNeedNoServer() {
        return blocks().filter(block ->
                        !block.page().endsWith("benchmarks.md") && !block.page().endsWith("CONTRIBUTING.md"))
                .flatMap(block -> COMMAND.matcher(block.text()).results())
                .map(found -> found.group(1).strip())
                .filter(command -> NEEDING_NO_SERVER.contains(command.split(" ", -1)[0]))
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("commandsThatNeedNoServer")
    void aCommandThatNeedsNoServerSucceeds(String command) {
        String printed = longpole(command);

        if (command.contains("--output") || command.contains("--report")) {
            assertThat(folder.resolve(command.replaceFirst(".* ", ""))).isNotEmptyFile();
        } else {
            assertThat(printed).isNotBlank();
        }
    }

    @ParameterizedTest
    @MethodSource("io.longpole.system.Manual#pages")
    void linksLeadToAFileAndItsHeading(Path page) {
        assertThat(LINK.matcher(Manual.proseOf(page)).results()).isNotEmpty().allSatisfy(link -> {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        });
    }

    private static List<String> anchorsOf(Path page) {
        return Manual.proseOf(page)
                .lines()
                .filter(line -> line.matches("#+ .*"))
                .map(heading -> heading.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static Stream<Block> blocks() {
        return Manual.pages().stream().flatMap(page -> Manual.blocksOf(page).stream());
    }

    private static List<String> flagsIn(String text) {
        return Pattern.compile("--[a-z][a-z-]*")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** Runs a command whose files are in the folder, and gives what it printed. */
    private static String longpole(String command) {
        String[] words = Stream.of(command.split(" +", -1))
                .map(word -> word.matches("[\\w-]+(\\.[a-z]+)+")
                        ? folder.resolve(word).toString()
                        : word)
                .toArray(String[]::new);
        var out = new StringWriter();
        var err = new StringWriter();
        int status = Longpole.run(new PrintWriter(out), new PrintWriter(err), words);
        assertThat(status).as(err.toString()).isZero();
        return out.toString();
    }
}
