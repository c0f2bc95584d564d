package org.madgrav.engine.gwosc;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOFunction;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/** Requests to one server, with retries. Unlike HttpClient, HttpURLConnection can time out in the middle of a body. */
final class Http {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final Set<Integer> TEMPORARY = Set.of(408, 429, 500, 502, 503, 504);
    private static final int MAX_REDIRECTS = 5;
    private static final long MAX_WAIT_MILLIS = 60_000;

    private final GwoscSettings settings;
    private final String base;

    Http(GwoscSettings settings) {
        this.settings = settings;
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
                    waitMillis = 1000 * reply.getHeaderFieldLong("Retry-After", -1);
                    throw new IOException("HTTP " + reply.getResponseCode());
                } finally {
                    reply.disconnect();
                }
            } catch (IOException e) {
                if (attempt >= settings.attempts()) {
                    String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
                    throw new BadInputException(url.toString(), "failed " + attempt + " times (" + cause + ")");
                }
            }
            pause(waitMillis < 0 ? backoffMillis : waitMillis);
            backoffMillis = Math.min(2 * backoffMillis, MAX_WAIT_MILLIS);
        }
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
            var reply = (HttpURLConnection) target.toURL().openConnection();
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
            Thread.sleep(Math.min(millis, MAX_WAIT_MILLIS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting to retry");
        }
    }
}
