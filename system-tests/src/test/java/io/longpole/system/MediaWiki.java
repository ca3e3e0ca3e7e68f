package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real MediaWiki as Debian packages it, on SQLite and with its stock search. */
record MediaWiki(Service server) implements AutoCloseable {
    static final String EDITED = "2024-03-01T10:00:00Z";

    private static final Path HOME = Path.of("/usr/share/mediawiki");

    /** Takes each page's wikitext by its title, and returns once they can be found. */
    static MediaWiki start(Path folder, Map<String, String> pages) throws IOException {
        Prerequisite.require(
                Files.isDirectory(HOME)
                        && Prerequisite.onPath("php").isPresent()
                        && Program.run(Map.of(), "php", "-m").output().contains("pdo_sqlite"),
                "Debian's mediawiki, php-cli and php-sqlite3");
        var http = new Http(Program.freePorts());
        Program.run(
                        Map.of(),
                        "php",
                        script("install"),
                        "--dbtype=sqlite",
                        "--dbpath=" + folder.resolve("data"),
                        "--confpath=" + folder,
                        "--server=" + http.url(),
                        "--scriptpath=",
                        "--skins=Vector",
                        "--pass=a-password-for-tests",
                        "Kites",
                        "Admin")
                .output();
        Path settings = Files.writeString(
                folder.resolve("LocalSettings.php"),
                "\n$wgJobRunRate = 0;\n$wgCacheDirectory = '" + folder.resolve("cache") + "';\n",
                APPEND);
        Map<String, String> environment = Map.of("MW_CONFIG_FILE", settings.toString());
        Path dump = Files.writeString(folder.resolve("pages.xml"), dumpOf(pages));
        Program.run(environment, "php", script("importDump"), "--no-updates", dump)
                .output();
        Program.run(environment, "php", script("rebuildtextindex")).output();

        var server = new Service(Program.run(environment, "php", "-S", "127.0.0.1:" + http.port(), "-t", HOME), http);
        ServerStart.await(server, "/api.php?action=query&format=json");
        return new MediaWiki(server);
    }

    String url() {
        return server.http().url() + "/api.php";
    }

    /** The wiki's own answer, asked for in one piece and without Longpole. It searches either "text" or "title". */
    List<String> titlesOf(String what, String query) {
        return server.http()
                .get("/api.php?action=query&format=json&list=search&srlimit=500&srprop=&srwhat=" + what + "&srsearch="
                        + URLEncoder.encode(query, UTF_8))
                .json()
                .requiredAt("/query/search")
                .findValuesAsText("title");
    }

    private static Path script(String name) {
        return HOME.resolve("maintenance/" + name + ".php");
    }

    private static String dumpOf(Map<String, String> pages) {
        return pages.entrySet().stream()
                .map(page -> """
                        <page><title>%s</title><ns>0</ns><revision><timestamp>%s</timestamp>
                          <contributor><username>Admin</username></contributor><text>%s</text></revision></page>
                        """.formatted(escaped(page.getKey()), EDITED, escaped(page.getValue())))
                .collect(joining(
                        "",
                        "<mediawiki xmlns=\"http://www.mediawiki.org/xml/export-0.11/\" version=\"0.11\">",
                        "</mediawiki>"));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }

    @Override
    public void close() {
        server.close();
    }
}
