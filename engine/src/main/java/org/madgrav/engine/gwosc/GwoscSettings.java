package org.madgrav.engine.gwosc;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.madgrav.engine.io.BadInputException;

/**
 * Where to ask, and where to keep downloads.
 *
 * @param baseUrl gwosc.org or a mirror of it
 * @param attempts how often one request is tried
 * @param firstRetryWait doubles with each failure, up to a minute; the server's Retry-After takes precedence
 * @param timeout for connecting, and for each wait for more bytes
 */
public record GwoscSettings(
        URI baseUrl, Path cacheFolder, long cacheLimitBytes, int attempts, Duration firstRetryWait, Duration timeout) {

    public GwoscSettings {
        if (baseUrl.getHost() == null || !Set.of("http", "https").contains(String.valueOf(baseUrl.getScheme()))) {
            throw new BadInputException(baseUrl.toString(), "is not an http or https address");
        }
    }

    /** With six attempts, a first wait of 1 s and a timeout of 30 s. */
    public static GwoscSettings of(URI baseUrl, Path cacheFolder, long cacheLimitBytes) {
        return new GwoscSettings(
                baseUrl, cacheFolder, cacheLimitBytes, 6, Duration.ofSeconds(1), Duration.ofSeconds(30));
    }
}
