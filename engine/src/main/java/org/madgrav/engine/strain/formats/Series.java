package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;

/**
 * One evenly sampled stretch of one channel, as a file stores it.
 *
 * @param detector such as H1 or V1, if the file's content says
 * @param failing for each quality flag that the file has, the seconds in which it is not set
 */
public record Series(
        Path file,
        String channel,
        @Nullable String detector,
        GpsTime start,
        double rateHz,
        long count,
        Samples samples,
        Map<String, List<Segment>> failing) {

    private static final Pattern DETECTOR = Pattern.compile("(?<![A-Za-z0-9])([HLVKG]1|H2)(?![A-Za-z0-9])");

    /** The detector that a channel, file name or title mentions, if it mentions just one. */
    static @Nullable String detectorIn(String text) {
        Matcher names = DETECTOR.matcher(text);
        List<String> found =
                names.results().map(match -> match.group(1)).distinct().toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    /** The detector by the file's content or, failing that, by its name. */
    @Nullable
    public String likelyDetector() {
        return detector != null ? detector : detectorIn(String.valueOf(file.getFileName()));
    }

    public Series with(Samples newSamples) {
        return new Series(file, channel, detector, start, rateHz, count, newSamples, failing);
    }
}
