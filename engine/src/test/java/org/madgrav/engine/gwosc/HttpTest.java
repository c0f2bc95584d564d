package org.madgrav.engine.gwosc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.madgrav.engine.testing.FakeGwosc.send;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Proxies and waits, against one server on loopback that plays both the proxy and the site. */
class HttpTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final Queue<String> retryAfter = new ConcurrentLinkedQueue<>();
    private final List<Long> waits = new ArrayList<>();
    private HttpServer server;
    private String address;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String login = exchange.getRequestHeaders().getFirst("Proxy-Authorization");
            String wait = retryAfter.poll();
            requests.add(exchange.getRequestURI() + (login == null ? "" : " " + login));
            exchange.getResponseHeaders().set("Proxy-Authenticate", "Basic realm=\"lab\"");
            exchange.getResponseHeaders().set("Retry-After", String.valueOf(wait));
            boolean locked = exchange.getRequestURI().getPath().equals("/locked") && login == null;
            send(exchange, locked ? 407 : wait == null ? 200 : 429, new byte[] {1});
            // Or a client that keeps the connection would wait for its next answer in vain.
            exchange.close();
        });
        server.start();
        address = "127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private int get(String url, Map<String, String> environment) {
        var settings = new GwoscSettings(
                URI.create(url), Path.of("unused"), 0, 4, Duration.ofMillis(7), Duration.ofSeconds(5));
        return new Http(settings, new Proxies(environment), waits::add)
                .request("GET", URI.create(url), Map::of, HttpURLConnection::getResponseCode);
    }

    @Test
    void goesThroughTheProxyUnlessTheHostIsExempt() {
        String url = "http://" + address + "/a";
        get(url, Map.of("http_proxy", address, "no_proxy", "localhost, 27.0.0.1"));
        get(url, Map.of("ALL_PROXY", "http://" + address + "/"));
        get(url, Map.of("https_proxy", address));
        get(url, Map.of("http_proxy", address, "NO_PROXY", "localhost," + address));
        get(url, Map.of("http_proxy", address, "no_proxy", "*"));
        // A proxy is sent the whole URL, and a site only the path.
        assertThat(requests).containsExactly(url, url, "/a", "/a", "/a");
    }

    @Test
    void anExemptDomainCoversItsHosts() {
        var proxies = new Proxies(Map.of("https_proxy", address, "no_proxy", ".example.org,example.net"));
        assertThat(Stream.of("example.org", "a.example.org", "a.example.net", "badexample.net")
                        .map(host ->
                                proxies.route(URI.create("https://" + host)).isEmpty()))
                .containsExactly(true, true, true, false);
    }

    @Test
    void logsInToTheProxyAndNeverShowsThePassword() {
        String url = "http://" + address + "/locked";
        assertThat(get(url, Map.of("http_proxy", "http://me:p%40ss@" + address)))
                .isEqualTo(200);
        assertThat(requests)
                .endsWith(url + " Basic "
                        + Base64.getEncoder().encodeToString("me:p@ss".getBytes(StandardCharsets.UTF_8)));
        assertThatThrownBy(() -> get(url, Map.of("http_proxy", "ftp://me:secret@" + address)))
                .hasMessageContaining("http_proxy")
                .hasMessageNotContaining("secret");
    }

    @Test
    void httpsAsksTheProxyForATunnel() throws Exception {
        try (var proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<String> firstLine = CompletableFuture.supplyAsync(() -> Uncheck.get(() -> {
                try (proxy;
                        Socket client = proxy.accept()) {
                    return new String(client.getInputStream().readNBytes(8 + address.length()), StandardCharsets.UTF_8);
                }
            }));
            String route = "127.0.0.1:" + proxy.getLocalPort();
            assertRefused(() -> get("https://" + address, Map.of("https_proxy", route)), "through the proxy " + route);
            assertThat(firstLine.get()).isEqualTo("CONNECT " + address);
        }
    }

    @Test
    void waitsAsLongAsTheServerAsksUpToAnHour() {
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                Instant.now().plusSeconds(600).atOffset(ZoneOffset.UTC));
        retryAfter.addAll(List.of("soon", "300", date));
        assertThat(get("http://" + address, Map.of())).isEqualTo(200);
        assertThat(waits).startsWith(7L, 300_000L).hasSize(3);
        assertThat(waits.get(2)).isBetween(570_000L, 600_000L);
        retryAfter.add("86400");
        assertRefused(() -> get("http://" + address, Map.of()), "wait of 86400 s");
    }
}
