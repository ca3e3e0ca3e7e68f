package io.longpole.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String MARK = Character.toString(0xFEFF);
    private static final String TEXT = "café crème\n上海 不 天气\n\nlast\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false", "UTF-8,true", "UTF-16LE,false", "UTF-16LE,true",
        "UTF-16BE,false", "UTF-16BE,true", "UTF-32LE,true", "UTF-32BE,true"
    })
    void everyUnicodeEncodingReadsAlike(Charset charset, boolean marked) throws IOException {
        byte[] bytes = ((marked ? MARK : "") + TEXT).getBytes(charset);

        assertThat(TextFile.readString(save(bytes), 100)).isEqualTo(TEXT);
        assertThat(TextFile.readString(save(gzip(bytes)), 100)).isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r"})
    void everyLineEndReadsAlikeAcrossBufferSeams(String end) throws IOException {
        String text = TEXT.repeat(20_000);

        assertThat(TextFile.readString(save(text.replace("\n", end).getBytes(UTF_8)), 1 << 20))
                .isEqualTo(text);
    }

    @Test
    void joinedGzipMembersAreReadFromAPipeThatRunsDryBetweenThem() throws IOException {
        var pipe = new SequenceInputStream(
                new ByteArrayInputStream(gzip("one\n".getBytes(UTF_8))),
                new ByteArrayInputStream(gzip((MARK + "two").getBytes(UTF_8))));

        assertThat(lines(pipe, null)).extracting(Line::text).containsExactly("one", "two");
    }

    @Test
    void codePageInASettingsFileNamesTheLine() throws IOException {
        Path file = save("a: 1\nb: café\n".getBytes("windows-1252"));

        assertThatThrownBy(() -> TextFile.readString(file, 100))
                .hasMessage(file + ", line 2: not UTF-8; save it as UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"windows-1252,crème brûlée", "gb18030,北京今天的天气怎么样", "windows-1251,погода в москве на неделю"})
    void codePageIsGuessedOrReadByItsName(String codePage, String query) throws IOException {
        byte[] bytes = ("plain\n" + query).getBytes(codePage);

        assertThat(lines(new ByteArrayInputStream(bytes), null))
                .extracting(Line::text)
                .containsExactly("plain", query);
        assertThat(lines(new ByteArrayInputStream(bytes), Charset.forName(codePage)))
                .extracting(Line::text)
                .containsExactly("plain", query);
    }

    @Test
    void namedEncodingMarksOnlyTheLineThatDoesNotFit() {
        byte[] bytes = {'a', '\n', 'b', (byte) 0xe9, '\n', (byte) 0xef, (byte) 0xbf, (byte) 0xbd};

        assertThat(lines(new ByteArrayInputStream(bytes), UTF_8))
                .extracting(Line::legible)
                .containsExactly(true, false, true);
    }

    @Test
    void endlessLineIsRefused() {
        var endless = new InputStream() {
            @Override
            public int read() {
                return 'a';
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                Arrays.fill(bytes, offset, offset + length, (byte) read());
                return length;
            }
        };

        assertThatThrownBy(() -> lines(endless, null)).hasMessage("log, line 1: longer than the limit of 1 MB a line");
    }

    @Test
    void filesThatCannotBeReadSayWhy() throws IOException {
        assertRefused(folder.resolve("absent"), "no such file");
        assertRefused(folder, "is a folder");
        assertRefused(save("PK\3\4rest".getBytes(UTF_8)), "Excel workbook");
        assertRefused(save(new byte[500]), "not a text file");
        assertRefused(save(Arrays.copyOf(gzip(TEXT.getBytes(UTF_8)), 20)), "cut short");
        assertRefused(save(TEXT.repeat(10).getBytes(UTF_8)), "limit of 100 bytes");
    }

    private static void assertRefused(Path file, String cause) {
        assertThatThrownBy(() -> TextFile.readString(file, 100))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    private static List<Line> lines(InputStream in, Charset encoding) {
        try (TextFile file = TextFile.open("log", in, encoding)) {
            return Stream.generate(file::next).takeWhile(Objects::nonNull).toList();
        }
    }

    private Path save(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("file"), bytes);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        var zipped = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }
}
