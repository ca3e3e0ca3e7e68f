package io.longpole.simulator.log;

import static io.longpole.simulator.log.Logs.queriesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The same three searches, a minute apart, in every format. */
class LogFormatsTest {
    static Stream<Arguments> logs() {
        return Stream.of(
                arguments(LogFormat.LINES, "red shoes\n\n \"café\"  au lait, hot\nred shoes"),
                arguments(LogFormat.LINES, "Export\n\nQuery\nred shoes\n\"\"\"café\"\" au lait, hot\"\nred shoes\n"),
                arguments(LogFormat.TSV, """
                        time\tquery
                        1141171200\tred shoes
                        1141171260\t"café" au lait, hot
                        1141171320\tred shoes
                        """),
                arguments(LogFormat.TSV, """
                        u17\tred shoes\t2006-03-01T00:00:00Z\t12
                        u2\t"café" au lait, hot\t2006-03-01T00:01:00Z\t0
                        u17\tred shoes\t2006-03-01T00:02:00Z\t12
                        """),
                arguments(LogFormat.CSV, """
                        Searches, all sites
                        Exported: today

                        User,Search Term,Date,Time
                        ann,red shoes,1 Mar 2006,00:00
                        ,,,
                        bob,\"""café""
                        au lait, hot",1 Mar 2006,00:01
                        User,Search Term,Date,Time
                        ann,"red shoes",1 Mar 2006,00:02
                        """),
                arguments(LogFormat.CSV, """
                        2006-03-01 00:00:00,red shoes
                        2006-03-01 00:01:00,"café" au lait, hot
                        2006-03-01 00:02:00,red shoes
                        """),
                arguments(LogFormat.CSV, """
                        Zeit;Suchbegriff;Dauer
                        01.03.2006 00:00;red shoes;0,25
                        01.03.2006 00:01;\"""café"" au lait, hot";1,5
                        01.03.2006 00:02;red shoes;0,125
                        """),
                arguments(LogFormat.JSONL, """
                        {"@timestamp": "2006-03-01T00:00:00Z", "time": 0.8, "search": {"q": "red shoes"}}
                        {"search": {"q": "\\"caf\\u00e9\\" au lait, hot"}, "time": 0.2, "@timestamp": "2006-03-01T00:01:00Z"}
                        {"@timestamp": "2006-03-01T00:02:00Z", "time": 0.5, "search": {"q": "red shoes"}}
                        """),
                arguments(LogFormat.ACCESS, """
                        ::1 - - [01/Mar/2006:01:00:00 +0100] "GET /s?query=red+shoes HTTP/1.1" 200 5 "http://a/?query=no" "b"
                        ::1 - ann [01/Mar/2006:01:01:00 +0100] "GET /s?p=1&query=\\"caf\\xC3\\xA9%22+au+lait,+hot HTTP/2.0" 200 5
                        ::1 - - [01/Mar/2006:01:02:00 +0100] "GET /s?query=red%20shoes&p=1 HTTP/1.1" 200 5
                        """),
                arguments(LogFormat.AOL, """
                        AnonID\tQuery\tQueryTime\tItemRank\tClickURL
                        7\tred shoes\t2006-03-01 00:00:00\t1\thttp://a.example
                        7\tred shoes\t2006-03-01 00:00:00\t4\thttp://b.example
                        7\tred shoes\t2006-03-01 00:02:00\t\t
                        9\t"café" au lait, hot\t2006-03-01 00:01:00
                        """),
                arguments(LogFormat.AOL, """
                        QueryTime;AnonID;Query;ItemRank
                        01.03.2006 00:00;7;red shoes;1
                        01.03.2006 00:00;7;red shoes;4
                        01.03.2006 00:02;7;red shoes;
                        01.03.2006 00:01;9;\"""café"" au lait, hot";
                        """),
                arguments(LogFormat.THESIS, """
                        2006-03-01_00:00:00 red shoes
                        2006-03-01_00:01:00 "café" au lait, hot
                        2006-03-01_00:02:00\tred shoes
                        """),
                arguments(LogFormat.EXCITE, """
                        0A1B2C3D4E5F6071\t060301000000\tred shoes
                        0A1B2C3D4E5F6071\t060301000200\tred shoes
                        FFEEDDCCBBAA9988\t060301000100\t"café" au lait, hot
                        """),
                arguments(LogFormat.SOGOU, """
                        00:00:00\t1234567890123456\t[red shoes]\t1 1\ta.example/[x]
                        00:01:00\t6543210987654321\t["café" au lait, hot]\t3 2\tb.example/
                        00:02:00\t1234567890123456\t[red shoes]\t1 1\ta.example/
                        """),
                arguments(LogFormat.LONGPOLE, """
                        {"v":1,"time":"2006-03-01T00:01:00Z","query":"\\"café\\" au lait, hot","resources":[]}
                        {"v":1,"time":"2006-03-01T00:00:00Z","query":"red shoes","resources":[]}
                        {"v":1,"time":"2006-03-01T00:02:00Z","query":"red shoes","resources":[]}
                        """));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("logs")
    void formatIsDetectedAndGivesTheSameRequests(LogFormat format, String text) {
        QueryLog log = Logs.of(text);

        assertThat(log.provenance().format()).isEqualTo(format);
        assertThat(log.provenance().firstSkipped()).isEmpty();
        assertThat(queriesOf(log)).containsExactly("red shoes", "\"café\" au lait, hot", "red shoes");
        assertThat(log.distinctQueries()).isEqualTo(2);
        assertThat(log.timeMillis(2) - log.timeMillis(0)).isEqualTo(format == LogFormat.LINES ? 0 : 120_000);
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("logs")
    void logSavedOnWindowsReadsLikeACleanOne(LogFormat format, String text) {
        List<LoggedRequest> clean = Logs.of(text).requests();
        String windows = text.replace("\n", "\r\n");
        Charset ansi = Charset.forName("windows-1252");

        assertThat(Logs.of(windows.getBytes(Charset.forName("x-UTF-16LE-BOM")), LogOptions.DETECT)
                        .requests())
                .isEqualTo(clean);
        var named = new LogOptions(format, ansi, null, null, null, false);
        assertThat(Logs.of(windows.replace("\\xC3\\xA9", "%E9").getBytes(ansi), named)
                        .requests())
                .isEqualTo(clean);
    }
}
