package io.longpole.cli.replay;

import io.longpole.input.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Where requests go.
 *
 * @param searchUrls the {@link #searchUrl} of each broker; they take turns
 * @param headers sent with every request
 * @param timeout how long a broker may stay silent before the request counts as failed
 */
public record Target(List<URI> searchUrls, Map<String, String> headers, Duration timeout) {
    public Target {
        searchUrls = List.copyOf(searchUrls);
        headers = Map.copyOf(headers);
    }

    /** Completes a broker's address to the URL of its search. Any parameters that it has are kept. */
    public static URI searchUrl(String address) {
        try {
            var url = new URI(address.contains("://") ? address : "http://" + address);
            if (url.getRawUserInfo() != null) {
                throw new BadInputException("--url cannot hold a user or password; pass --header 'Authorization: ...'");
            }
            if (url.getHost() == null
                    || url.getPort() > 0xffff
                    || !url.getScheme().matches("https?")) {
                throw new URISyntaxException(address, "no HTTP address");
            }
            String base = url.getRawPath().replaceFirst("(/search)?/*$", "");
            String parameters = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
            return new URI(url.getScheme() + "://" + url.getRawAuthority() + base + "/search" + parameters);
        } catch (URISyntaxException e) {
            throw new BadInputException("--url " + address + " is not an address such as http://localhost:8080", e);
        }
    }
}
