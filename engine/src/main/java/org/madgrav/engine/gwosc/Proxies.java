package org.madgrav.engine.gwosc;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;

/**
 * The proxies that https_proxy, http_proxy, all_proxy and no_proxy name, read as curl reads them. Java ignores these.
 */
record Proxies(Map<String, String> environment) {
    /** Java sends no password through a proxy's tunnel unless this is cleared before its first connection. */
    private static final String BARRED_SCHEMES = "jdk.http.auth.tunneling.disabledSchemes";

    /** A connection that has not been made yet. Without a variable for it, Java's own proxy properties apply. */
    HttpURLConnection open(URI target) throws IOException {
        Optional<URI> proxy = proxyFor(target);
        if (proxy.isEmpty()) {
            return (HttpURLConnection) target.toURL().openConnection();
        }
        URI address = proxy.get();
        String user = address.getUserInfo();
        if (user != null && System.getProperty(BARRED_SCHEMES) == null) {
            System.setProperty(BARRED_SCHEMES, "");
        }
        Proxy.Type type = address.getScheme().startsWith("socks") ? Proxy.Type.SOCKS : Proxy.Type.HTTP;
        var connection = (HttpURLConnection) target.toURL()
                .openConnection(new Proxy(type, InetSocketAddress.createUnresolved(address.getHost(), port(address))));
        if (user != null) {
            connection.setAuthenticator(login(user));
        }
        return connection;
    }

    /** How a message says which way a request went. It never holds the password. */
    String route(URI target) {
        return proxyFor(target)
                .map(proxy -> " through the proxy " + proxy.getHost() + ":" + port(proxy))
                .orElse("");
    }

    private Optional<URI> proxyFor(URI target) {
        if (Arrays.stream(value("no_proxy").split("[,\\s]+", -1)).anyMatch(entry -> exempts(entry, target))) {
            return Optional.empty();
        }
        return Stream.of(target.getScheme() + "_proxy", "all_proxy")
                .filter(name -> !value(name).isEmpty())
                .findFirst()
                .map(this::address);
    }

    private String value(String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }

    /** An entry is *, or a host or domain with or without a port. */
    private static boolean exempts(String entry, URI target) {
        String host = String.valueOf(target.getHost()).toLowerCase(Locale.ROOT).replaceAll("[\\[\\]]", "");
        int port = target.getPort() >= 0 ? target.getPort() : target.getScheme().equals("https") ? 443 : 80;
        String name = entry.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|[\\[\\]]", "");
        return entry.equals("*")
                || (!name.isEmpty()
                        && Stream.of(host, host + ":" + port)
                                .anyMatch(own -> own.equals(name) || own.endsWith("." + name)));
    }

    private URI address(String variable) {
        String text = value(variable);
        var refusal =
                new BadInputException(variable, "should be like http://proxy.example.org:3128 or socks5://host:1080");
        try {
            URI address = URI.create(text.contains("://") ? text : "http://" + text);
            if (address.getHost() == null
                    || address.getPort() > 0xffff
                    || !String.valueOf(address.getScheme()).matches("http|socks5?h?")) {
                throw refusal;
            }
            return address;
        } catch (IllegalArgumentException e) {
            throw refusal;
        }
    }

    private static int port(URI proxy) {
        return proxy.getPort() >= 0 ? proxy.getPort() : proxy.getScheme().equals("http") ? 80 : 1080;
    }

    private static Authenticator login(String userAndPassword) {
        String[] parts = userAndPassword.split(":", 2);
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                // The server at the far end must never be given the proxy's password.
                return getRequestorType() == RequestorType.PROXY
                        ? new PasswordAuthentication(parts[0], (parts.length > 1 ? parts[1] : "").toCharArray())
                        : null;
            }
        };
    }
}
