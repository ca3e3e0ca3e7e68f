package io.longpole.cli.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.SocketFactory;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** Asks whether a Redis will do. The services start without one, so they would not tell. */
final class RedisProbe {
    /** The streams commands that the store uses came with 6.2. */
    static final Pattern TOO_OLD = Pattern.compile("([0-5]\\.|6\\.[01]\\.).*");

    private static final int TIMEOUT_MILLIS = 3_000;

    private RedisProbe() {}

    /** What is wrong with the Redis at a URL, if anything. */
    static Optional<String> faultOf(String redisUrl) {
        URI url = URI.create(redisUrl);
        try (Socket socket = connect(url)) {
            var replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            for (List<String> command : commandsFor(url)) {
                socket.getOutputStream().write(encode(command));
                String reply = Objects.requireNonNullElse(replies.readLine(), "");
                if (!reply.startsWith("+") && !reply.startsWith("$")) {
                    return Optional.of(reply.startsWith("-") ? reply.substring(1) : "it does not speak like Redis");
                }
            }
            String version = "redis_version:";
            for (String line = replies.readLine(); line != null && !line.isEmpty(); line = replies.readLine()) {
                if (line.startsWith(version)) {
                    return Optional.of(line.substring(version.length()))
                            .filter(TOO_OLD.asMatchPredicate())
                            .map(old -> "it has version " + old + ", and 6.2 or later is needed");
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage()));
        }
    }

    private static Socket connect(URI url) throws IOException {
        SocketFactory sockets =
                url.getScheme().equals("rediss") ? SSLSocketFactory.getDefault() : SocketFactory.getDefault();
        Socket socket = sockets.createSocket();
        if (socket instanceof SSLSocket secure) {
            SSLParameters parameters = secure.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            secure.setSSLParameters(parameters);
        }
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.connect(new InetSocketAddress(url.getHost(), url.getPort()), TIMEOUT_MILLIS);
        return socket;
    }

    private static List<List<String>> commandsFor(URI url) {
        var commands = new ArrayList<List<String>>();
        if (url.getUserInfo() != null) {
            String[] login = url.getUserInfo().split(":", 2);
            String user = login.length == 1 || login[0].isEmpty() ? "default" : login[0];
            commands.add(List.of("AUTH", user, login[login.length - 1]));
        }
        if (url.getPath().length() > 1) {
            commands.add(List.of("SELECT", url.getPath().substring(1)));
        }
        commands.add(List.of("INFO", "server"));
        return commands;
    }

    private static byte[] encode(List<String> command) {
        var text = new StringBuilder("*" + command.size() + "\r\n");
        command.forEach(word -> text.append('$')
                .append(word.getBytes(UTF_8).length)
                .append("\r\n")
                .append(word)
                .append("\r\n"));
        return text.toString().getBytes(UTF_8);
    }
}
