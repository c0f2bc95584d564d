package org.madgrav.actors.node;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.live.Fault;
import org.madgrav.engine.live.Monitor;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.live.alerts.AlertFolder;
import org.madgrav.engine.settings.Settings;

/** Posts the outbox's candidates until each is accepted. Each has its own pause, so one that is refused holds up no other. */
final class Webhook implements Loops.Loop {
    record Target(URI url, Optional<Token> token) {
        static Optional<Target> from(Settings settings) {
            String text = settings.text("node.webhook.url");
            if (text.isEmpty()) {
                return Optional.empty();
            }
            try {
                URI url = HttpRequest.newBuilder(URI.create(text)).build().uri();
                return Optional.of(new Target(url, Token.from(settings, "node.webhook.token-file")));
            } catch (IllegalArgumentException e) {
                // The URL may hold a secret, so it is never quoted.
                throw new BadInputException("node.webhook.url", "is not an http or https URL");
            }
        }
    }

    private record Retry(long dueNanos, long pauseNanos) {}

    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final Duration IDLE = Duration.ofMillis(100);
    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(5);

    private final Target target;
    private final AlertFolder alerts;
    private final Monitor monitor;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final Map<Long, Retry> retries = new HashMap<>();

    Webhook(Target target, AlertFolder alerts, Monitor monitor) {
        this.target = target;
        this.alerts = alerts;
        this.monitor = monitor;
    }

    @Override
    public boolean step() {
        List<Long> unsent = alerts.unsent();
        retries.keySet().retainAll(Set.copyOf(unsent));
        long now = System.nanoTime();
        // Those never tried come first.
        Optional<Long> next = unsent.stream()
                .filter(gps -> overdueNanos(gps, now) >= 0)
                .min(Comparator.comparingLong(gps -> -overdueNanos(gps, now)));
        if (next.isEmpty()) {
            return Loops.rest(IDLE, () -> false);
        }
        long gps = next.get();
        Path file = alerts.file(gps, AlertFolder.ALERT);
        Optional<String> failure = Files.exists(file) ? post(Alert.id(gps), file) : Optional.empty();
        if (failure.isEmpty()) {
            alerts.markSent(gps);
        } else {
            Retry last = retries.get(gps);
            long pause = last == null ? FIRST_PAUSE_NANOS : Math.min(LONGEST_PAUSE_NANOS, 2 * last.pauseNanos);
            retries.put(gps, new Retry(System.nanoTime() + pause, pause));
            monitor.count(Fault.WEBHOOK_FAILURES, null, 1, Alert.id(gps) + ": " + failure.get());
        }
        return true;
    }

    private long overdueNanos(long gps, long now) {
        Retry retry = retries.get(gps);
        return retry == null ? Long.MAX_VALUE : now - retry.dueNanos;
    }

    /** Returns why it failed, if it did. */
    private Optional<String> post(String id, Path file) {
        try {
            HttpRequest.Builder request = HttpRequest.newBuilder(target.url)
                    .timeout(TIMEOUT)
                    .header("Content-Type", "application/json")
                    .header("Idempotency-Key", id)
                    .POST(HttpRequest.BodyPublishers.ofByteArray(Files.readAllBytes(file)));
            target.token.ifPresent(token -> request.header("Authorization", token.asHeader()));
            // The timeout ends with the headers, so the body is not waited for.
            HttpResponse<InputStream> response =
                    client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            return response.statusCode() / 100 == 2 ? Optional.empty() : Optional.of("status " + response.statusCode());
        } catch (IOException e) {
            return Optional.of(e.getClass().getSimpleName());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.of("interrupted");
        }
    }
}
