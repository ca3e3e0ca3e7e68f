package io.longpole.cli.launch;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;

/**
 * Where {@code up} listens. The mock resources stay on loopback, whatever the host.
 *
 * @param host of the broker and the manager
 * @param port the broker's, which the manager's and the mock resources' follow
 */
record Endpoints(InetAddress host, int port) {
    static final String LOOPBACK = "127.0.0.1";

    private static final int LAST_PORT = 65_533;

    Endpoints {
        if (port < 1 || port > LAST_PORT) {
            throw new BadInputException("--port must lie between 1 and " + LAST_PORT);
        }
    }

    static Endpoints of(String host, int port) {
        try {
            if (host.isBlank()) {
                throw new UnknownHostException();
            }
            return new Endpoints(InetAddress.getByName(host.strip()), port);
        } catch (UnknownHostException e) {
            throw new BadInputException(
                    "--host takes an address of this machine, or 0.0.0.0 for all; '" + host + "' is none", e);
        }
    }

    /** As this machine reaches it. */
    String brokerUrl() {
        return urlOf(port);
    }

    String managerUrl() {
        return urlOf(port + 1);
    }

    int mockPort() {
        return port + 2;
    }

    String mockUrl() {
        return "http://" + LOOPBACK + ":" + mockPort();
    }

    void requireFree(boolean runsMock) {
        try (var socket = new ServerSocket(0, 1, host)) {
            requireFree(socket.getInetAddress(), port, "the broker");
        } catch (IOException e) {
            throw new BadInputException("--host " + host.getHostAddress() + " is not an address of this machine", e);
        }
        requireFree(host, port + 1, "the manager");
        if (runsMock) {
            requireFree(InetAddress.getLoopbackAddress(), mockPort(), "the mock resources");
        }
    }

    private String urlOf(int of) {
        String address = host.isAnyLocalAddress() ? LOOPBACK : host.getHostAddress();
        return "http://" + (address.contains(":") ? "[" + address + "]" : address) + ":" + of;
    }

    private static void requireFree(InetAddress address, int port, String user) {
        try (var socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(address, port));
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot use port %d for %s: %s; choose another --port".formatted(port, user, e.getMessage()), e);
        }
    }
}
