package io.longpole.cli.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** Asks whether a Redis will do. The services start without one, so they would not tell. */
final class RedisProbe {
    /** The streams commands that the store uses came with 6.2. */
    static final Pattern TOO_OLD = Pattern.compile("([0-5]\\.|6\\.[01]\\.).*");

    /** A server that turns a certificate down may close the connection before its alert has been read. */
    private static final Pattern HUNG_UP = Pattern.compile("fatal alert|Broken pipe|Connection reset");

    private static final int TIMEOUT_MILLIS = 3_000;

    private RedisProbe() {}

    /** What is wrong with the first node, unless some node will do. */
    static Optional<String> faultOf(RedisAccess access) {
        var faults = new ArrayList<String>();
        for (Node node : access.nodes()) {
            Optional<String> fault = faultOf(node, access);
            if (fault.isEmpty()) {
                return fault;
            }
            faults.add(fault.get());
        }
        return faults.stream().findFirst();
    }

    /** Whether a Redis without a login has started. */
    static boolean answers(Node node) {
        try (var socket = new Socket()) {
            connect(socket, node);
            return ask(socket, repliesOf(socket), List.of("PING")).equals("+PONG");
        } catch (IOException e) {
            return false;
        }
    }

    private static Optional<String> faultOf(Node node, RedisAccess access) {
        try (var plain = new Socket()) {
            connect(plain, node);
            Socket socket = access.usesTls() ? secure(plain, node, access) : plain;
            BufferedReader replies = repliesOf(socket);
            for (List<String> command :
                    access.sentinel().map(RedisAccess.Sentinel::loginCommands).orElseGet(access::loginCommands)) {
                ask(socket, replies, command);
            }
            ask(socket, replies, List.of("INFO", "server"));
            var info = new HashMap<String, String>();
            for (String line = replies.readLine(); line != null && !line.isEmpty(); line = replies.readLine()) {
                String[] field = line.split(":", 2);
                info.put(field[0], field[field.length - 1]);
            }
            String version = info.getOrDefault("redis_version", "");
            String wantedMode = access.mode().name().toLowerCase(Locale.ROOT);
            String mode = info.getOrDefault("redis_mode", wantedMode);
            if (TOO_OLD.matcher(version).matches()) {
                return Optional.of("it has version " + version + ", and 6.2 or later is needed");
            }
            if (!mode.equals(wantedMode)) {
                return Optional.of("it runs in %s mode, and longpole.redis.mode is %s".formatted(mode, wantedMode));
            }
            Optional<String> master = access.sentinel().map(RedisAccess.Sentinel::master);
            if (master.isPresent()
                    && ask(socket, replies, List.of("SENTINEL", "get-master-addr-by-name", master.get()))
                            .endsWith("-1")) {
                return Optional.of("it knows no master named " + master.get());
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(reasonOf(e, access));
        }
    }

    private static String reasonOf(IOException failure, RedisAccess access) {
        String reason = failure instanceof UnknownHostException ? "unknown host" : String.valueOf(failure.getMessage());
        return access.usesTls() && HUNG_UP.matcher(reason).find()
                ? reason + RedisAccess.certificateAdvice(access.certificate().isPresent())
                : reason;
    }

    private static void connect(Socket socket, Node node) throws IOException {
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.connect(new InetSocketAddress(node.host(), node.port()), TIMEOUT_MILLIS);
    }

    private static Socket secure(Socket plain, Node node, RedisAccess access) throws IOException {
        try {
            SSLContext tls = SSLContext.getInstance("TLS");
            tls.init(
                    access.certificate().map(own -> own.keys().getKeyManagers()).orElse(null),
                    access.trust().getTrustManagers(),
                    null);
            var socket = (SSLSocket) tls.getSocketFactory().createSocket(plain, node.host(), node.port(), true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            socket.setSSLParameters(parameters);
            return socket;
        } catch (GeneralSecurityException e) {
            throw new IOException("this Java runtime has no TLS", e);
        }
    }

    private static BufferedReader repliesOf(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    /** The first line of the reply. An error is thrown. */
    private static String ask(Socket socket, BufferedReader replies, List<String> command) throws IOException {
        socket.getOutputStream().write(encode(command));
        String reply = Objects.requireNonNullElse(replies.readLine(), "");
        if (!reply.matches("[+$*].*")) {
            throw new IOException(
                    reply.startsWith("-")
                            ? RedisAccess.Login.withoutEcho(reply.substring(1))
                            : "it does not speak like Redis");
        }
        return reply;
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
