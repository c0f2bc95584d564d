package org.madgrav.engine.gwosc;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOFunction;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Requests to one server, with retries. Unlike HttpClient, HttpURLConnection can time out in the middle of a body. */
final class Http {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final Set<Integer> TEMPORARY = Set.of(408, 429, 500, 502, 503, 504);
    private static final int MAX_REDIRECTS = 5;
    private static final long ANNOUNCED_WAIT_MILLIS = 10_000;
    private static final long MAX_BACKOFF_MILLIS = 60_000;
    /** A server that asks for a longer wait than this ends the request, so that a job does not hang for days. */
    private static final Duration MAX_RETRY_AFTER = Duration.ofHours(1);

    private static final Logger LOG = LoggerFactory.getLogger(Http.class);

    private final GwoscSettings settings;
    private final String base;
    private final Proxies proxies;
    /** Waits for a number of milliseconds. */
    private final LongConsumer waiter;

    Http(GwoscSettings settings) {
        this(settings, new Proxies(System.getenv()), Http::pause);
    }

    Http(GwoscSettings settings, Proxies proxies, LongConsumer waiter) {
        this.settings = settings;
        this.proxies = proxies;
        this.waiter = waiter;
        base = settings.baseUrl().toString().replaceAll("/+$", "");
    }

    URI url(String pathAndQuery) {
        return URI.create(base + pathAndQuery);
    }

    /** A link from a reply, moved to the configured server: GWOSC's links say http, and a mirror's say gwosc.org. */
    URI local(String link) {
        URI parsed = parse(link);
        if (link.startsWith(base + "/")) {
            return parsed;
        }
        if (parsed.getRawPath() == null || !parsed.getRawPath().startsWith("/")) {
            throw badLink(link);
        }
        return url(parsed.getRawPath() + (parsed.getRawQuery() == null ? "" : "?" + parsed.getRawQuery()));
    }

    /** The reader sees each reply but redirects and temporary failures. If it throws an IOException, we try again. */
    <T> T request(
            String method, URI url, Supplier<Map<String, String>> headers, IOFunction<HttpURLConnection, T> reader) {
        long backoffMillis = settings.firstRetryWait().toMillis();
        for (int attempt = 1; ; attempt++) {
            long waitMillis = backoffMillis;
            try {
                HttpURLConnection reply = connect(method, url, headers.get());
                try {
                    if (!TEMPORARY.contains(reply.getResponseCode())) {
                        return reader.apply(reply);
                    }
                    waitMillis = retryAfter(url, reply).map(Duration::toMillis).orElse(backoffMillis);
                    throw new IOException("HTTP " + reply.getResponseCode());
                } finally {
                    reply.disconnect();
                }
            } catch (IOException e) {
                if (attempt >= settings.attempts()) {
                    String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
                    throw new BadInputException(
                            url.toString(), "failed " + attempt + " times" + proxies.route(url) + " (" + cause + ")");
                }
            }
            if (waitMillis > ANNOUNCED_WAIT_MILLIS) {
                LOG.warn("{}: trying again in {} s", url, waitMillis / 1000);
            }
            waiter.accept(waitMillis);
            backoffMillis = Math.min(2 * backoffMillis, MAX_BACKOFF_MILLIS);
        }
    }

    /** The header holds seconds or a date. A date is compared with the server's own clock, if it gives that. */
    private static Optional<Duration> retryAfter(URI url, HttpURLConnection reply) {
        String header = String.valueOf(reply.getHeaderField("Retry-After")).strip();
        long date = reply.getHeaderFieldDate("Retry-After", -1);
        Duration wait;
        if (header.matches("\\d{1,15}")) {
            wait = Duration.ofSeconds(Long.parseLong(header));
        } else if (date >= 0) {
            wait = Duration.ofMillis(Math.max(0, date - reply.getHeaderFieldDate("Date", System.currentTimeMillis())));
        } else {
            return Optional.empty();
        }
        if (wait.compareTo(MAX_RETRY_AFTER) > 0) {
            throw new BadInputException(
                    url.toString(), "the server asks for a wait of " + wait.toSeconds() + " s; try again after that");
        }
        return Optional.of(wait);
    }

    static void requireSuccess(HttpURLConnection reply) throws IOException {
        if (reply.getResponseCode() / 100 != 2) {
            throw new BadInputException(
                    reply.getURL().toString(), "the server answers HTTP " + reply.getResponseCode());
        }
    }

    private HttpURLConnection connect(String method, URI url, Map<String, String> headers) throws IOException {
        URI target = url;
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            HttpURLConnection reply = proxies.open(target);
            reply.setRequestMethod(method);
            reply.setInstanceFollowRedirects(false);
            reply.setConnectTimeout((int) settings.timeout().toMillis());
            reply.setReadTimeout((int) settings.timeout().toMillis());
            reply.setRequestProperty("User-Agent", "madgrav");
            headers.forEach(reply::setRequestProperty);
            if (!REDIRECTS.contains(reply.getResponseCode())) {
                return reply;
            }
            String location = String.valueOf(reply.getHeaderField("Location"));
            reply.disconnect();
            target = redirect(target, location);
        }
        throw new BadInputException(url.toString(), "is redirected more than " + MAX_REDIRECTS + " times");
    }

    private URI redirect(URI from, String location) {
        URI to = from.resolve(parse(location));
        boolean sameServer = Objects.equals(to.getScheme(), from.getScheme())
                && Objects.equals(to.getRawAuthority(), from.getRawAuthority());
        if (!sameServer && !"https".equals(to.getScheme())) {
            throw new BadInputException(
                    from.toString(), "is redirected to " + InputFiles.quote(location) + ", which is not https");
        }
        return to;
    }

    private URI parse(String link) {
        try {
            return URI.create(link);
        } catch (IllegalArgumentException e) {
            throw badLink(link);
        }
    }

    private BadInputException badLink(String link) {
        return new BadInputException(base, "sent a link that is not valid: " + InputFiles.quote(link));
    }

    private static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting to retry");
        }
    }
}
