package io.longpole.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command line printed, and its exit status. */
record Outcome(int status, String out, String err) {
    static Outcome of(Object... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        String[] args = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
        int status = Longpole.run(new PrintWriter(out), new PrintWriter(err), args);
        return new Outcome(status, out.toString(), err.toString());
    }

    JsonNode json() throws IOException {
        assertThat(status).as(err).isZero();
        return new ObjectMapper().readTree(out);
    }

    void assertOneLine(int expectedStatus, String cause) {
        assertThat(err).hasLineCount(1).startsWith("longpole: ").contains(cause);
        assertThat(out).isEmpty();
        assertThat(status).isEqualTo(expectedStatus);
    }
}
