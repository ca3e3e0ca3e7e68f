package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers the query "FAULT-N" in the way of that fault, with one result that names the query. It keeps connections open. */
final class MisbehavingServer implements AutoCloseable {
    enum Fault {
        NONE(true),
        CHUNKED(true),
        LARGE(true),
        LARGE_CHUNKED(true),
        CONTINUE(true),
        PROCESSING(true),
        EARLY_HINTS(true),
        UNKNOWN_INTERIM(true),
        ANSWERED_TWICE(true),
        FOLLOWED_BY_A_HEAD(true),
        FOLLOWED_BY_HALF_A_LINE(true),
        SWITCHING_PROTOCOLS(false),
        ENDLESS_INTERIMS(false),
        ERROR_THEN_ANSWER(false),
        NO_CONTENT_THEN_ANSWER(false),
        EMPTY_THEN_ANSWER(false),
        LENGTH_TOO_SHORT(false),
        BODY_CUT_OFF(false),
        CHUNKS_CUT_OFF(false),
        BAD_CHUNK_THEN_ANSWER(false),
        TWO_LENGTHS(false),
        NO_HTTP_THEN_ANSWER(false),
        TOO_LARGE_THEN_ANSWER(false),
        /** These two go on after the caller has given up. */
        LATE(false),
        LATE_BODY(false),
        /** No client can detect this on a connection that it has used again. */
        ANSWERED_AGAIN_LATER(true);

        final boolean isAnswered;

        Fault(boolean isAnswered) {
            this.isAnswered = isAnswered;
        }
    }

    static final long LATE_MILLIS = 120;

    /** The queries that each connection has carried. */
    final List<List<String>> connections = new CopyOnWriteArrayList<>();

    private final ServerSocket server = new ServerSocket(0, 500, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    MisbehavingServer() throws IOException {
        var unused = threads.submit(() -> {
            while (true) {
                Socket socket = server.accept();
                var unusedServing = threads.submit(() -> serve(socket));
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    private Void serve(Socket socket) throws IOException, InterruptedException {
        var queries = new CopyOnWriteArrayList<String>();
        connections.add(queries);
        try (socket) {
            socket.setTcpNoDelay(true);
            var lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith("GET ")) {
                    queries.add(line.replaceFirst(".*q=(\\S+) .*", "$1"));
                } else if (line.isEmpty()) {
                    answer(queries.get(queries.size() - 1), socket.getOutputStream());
                }
            }
        }
        return null;
    }

    private static void answer(String query, OutputStream out) throws IOException, InterruptedException {
        String json = "[{\"url\": \"https://a.example/" + query + "\"}]";
        String whole = ok(json);
        String chunkedHead = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
        Fault fault = Fault.valueOf(query.substring(0, query.indexOf('-')));
        List<String> parts = switch (fault) {
            case NONE -> List.of(whole);
            case CHUNKED -> List.of(chunkedHead + chunk(json), chunk(""));
            case LARGE -> List.of(ok(" ".repeat(2 << 20) + json));
            case LARGE_CHUNKED -> List.of(chunkedHead + chunk(" ".repeat(200_000)) + chunk(json) + chunk(""));
            case CONTINUE -> List.of(interim(100), whole);
            case PROCESSING -> List.of(interim(102), interim(102), whole);
            case EARLY_HINTS -> List.of(interim(103) + whole);
            case UNKNOWN_INTERIM -> List.of(interim(199), whole);
            case ANSWERED_TWICE -> List.of(whole + whole);
            case FOLLOWED_BY_A_HEAD -> List.of(whole + "HTTP/1.1 200 OK\r\n", whole.substring(whole.indexOf('\n') + 1));
            case FOLLOWED_BY_HALF_A_LINE -> List.of(whole + whole.substring(0, 4), whole.substring(4));
            case SWITCHING_PROTOCOLS -> List.of(interim(101), whole);
            case ENDLESS_INTERIMS -> List.of(interim(102).repeat(500), whole);
            case ERROR_THEN_ANSWER -> List.of("HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n", whole);
            case NO_CONTENT_THEN_ANSWER -> List.of("HTTP/1.1 204 No Content\r\n\r\n", whole);
            case EMPTY_THEN_ANSWER -> List.of(ok(""), whole);
            case LENGTH_TOO_SHORT -> List.of(ok("[") + json.substring(1), whole);
            case BODY_CUT_OFF -> List.of(head(json.length() + 1) + json);
            case CHUNKS_CUT_OFF -> List.of(chunkedHead + chunk(json));
            case BAD_CHUNK_THEN_ANSWER -> List.of(chunkedHead + "zz\r\n", whole);
            case TWO_LENGTHS -> List.of("HTTP/1.1 200 OK\r\nContent-Length: 0\r\nContent-Length: 9\r\n\r\n", whole);
            case NO_HTTP_THEN_ANSWER -> List.of("Warning: no database\r\n\r\n", whole);
            case TOO_LARGE_THEN_ANSWER -> List.of(head(6 << 20) + " ", whole);
            case LATE -> List.of("", whole);
            case LATE_BODY -> List.of(head(json.length()) + "[", json.substring(1));
            case ANSWERED_AGAIN_LATER -> List.of(whole, whole);
        };
        for (int i = 0; i < parts.size(); i++) {
            // The gap is the fault: it lets the client take the first part for all that there is.
            Thread.sleep(i == 0 ? 0 : fault.name().startsWith("LATE") ? LATE_MILLIS : 10);
            out.write(parts.get(i).getBytes(ISO_8859_1));
        }
        if (fault.name().endsWith("CUT_OFF")) {
            out.close();
        }
    }

    private static String ok(String body) {
        return head(body.length()) + body;
    }

    private static String head(int length) {
        return "HTTP/1.1 200 OK\r\nContent-Length: " + length + "\r\n\r\n";
    }

    private static String interim(int status) {
        return "HTTP/1.1 " + status + " Wait\r\n\r\n";
    }

    private static String chunk(String text) {
        return Integer.toHexString(text.length()) + "\r\n" + text + "\r\n";
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
