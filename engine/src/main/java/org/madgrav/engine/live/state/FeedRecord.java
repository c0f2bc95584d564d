package org.madgrav.engine.live.state;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.settings.Settings;

/**
 * Which channels and flags the node's strain comes from. Each choice has a background of its own, since its noise is
 * not that of the others. Only the search's thread changes it.
 */
public final class FeedRecord {
    private static final int FORMAT_VERSION = 1;

    /** The frames hold other channels than were expected. The node's state must be opened again. */
    public static final class Changed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Changed(List<String> channels) {
            super("the frames now hold " + String.join(" and ", channels) + ", which have a background of their own");
        }
    }

    public record Feed(List<String> channels, List<String> flags) {}

    /**
     * What the file holds.
     *
     * @param first the feed that this folder began with
     * @param since the strain before this second is of an earlier feed
     */
    public record Stored(int formatVersion, Feed first, Feed current, long since) {}

    /** All that the first release recorded. */
    public record Channels(int formatVersion, List<String> names) {}

    private final Path file;
    private final List<String> flags;
    private @Nullable Stored stored;
    private volatile Feed expected;
    private volatile boolean outdated;

    FeedRecord(Path state, Settings settings) {
        // It lies with the strain that it describes, so that deleting the one deletes the other.
        file = state.resolve("L1").resolve("feed.json");
        flags = settings.texts("input.flags").stream().distinct().sorted().toList();
        Path released = state.resolve("channels.json");
        if (Files.exists(file)) {
            stored = Json.read(file, Stored.class, FORMAT_VERSION);
        } else if (Files.exists(released)) {
            store(new Feed(Json.read(released, Channels.class, 1).names, flags), 0);
        }
        List<String> last = stored == null ? List.of() : stored.current.channels;
        List<String> asked = List.of(settings.text("input.channel-h1"), settings.text("input.channel-l1"));
        // Formats without channel names are read whatever name is asked for.
        expected = new Feed(
                IntStream.range(0, last.size())
                        .mapToObj(
                                i -> asked.get(i).isEmpty() || !last.get(i).contains(":") ? last.get(i) : asked.get(i))
                        .toList(),
                flags);
    }

    /** The first feed adds nothing to the key, since the first release's keys did not name it. */
    Digest addTo(Digest key) {
        return stored == null || stored.first.equals(expected)
                ? key
                : key.add(expected.channels).add(expected.flags);
    }

    /** The stored strain before this second is not of the expected feed. */
    long since() {
        return stored == null ? 0 : stored.current.equals(expected) ? stored.since : Long.MAX_VALUE;
    }

    /** Notes the channels of a second that is about to be stored, or throws {@link Changed}. */
    void admit(long gps, List<String> channels) {
        Feed actual = new Feed(channels, flags);
        boolean isFirst = stored == null;
        if (stored == null || !stored.current.equals(actual)) {
            store(actual, isFirst ? 0 : gps);
        }
        if (isFirst) {
            expected = actual;
        } else if (!actual.equals(expected)) {
            outdated = true;
            throw new Changed(channels);
        }
    }

    private void store(Feed feed, long since) {
        Stored next = new Stored(FORMAT_VERSION, stored == null ? feed : stored.first, feed, since);
        Json.write(file, next);
        stored = next;
    }

    List<String> channels() {
        return expected.channels;
    }

    boolean isOutdated() {
        return outdated;
    }
}
