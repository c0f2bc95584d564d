package org.madgrav.engine.strain.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;

/**
 * One evenly sampled stretch of one channel, as a file stores it.
 *
 * @param detector such as H1 or V1, if the file's content says
 * @param failedSeconds for each quality flag that the file has, the seconds in which it is not set
 */
public record TimeSeries(
        Path file,
        String channel,
        @Nullable String detector,
        GpsTime start,
        double rateHz,
        long count,
        SampleReader samples,
        Map<String, List<Segment>> failedSeconds) {

    private static final Pattern DETECTOR = Pattern.compile("(?<![A-Za-z0-9])([HLVKG]1|H2)(?![A-Za-z0-9])");

    /** The detector that a channel, file name or title mentions, if it mentions just one. */
    public static @Nullable String detectorIn(String text) {
        List<String> found = DETECTOR.matcher(text)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    /** The detector by the file's content or, failedSeconds that, by its name. */
    public @Nullable String likelyDetector() {
        return detector != null ? detector : detectorIn(String.valueOf(file.getFileName()));
    }

    /** A copy in memory of the last whole second and any samples after it. It outlives the file. */
    public TimeSeries lastSecond() {
        long perSecond = Math.round(rateHz);
        long skipped = Math.max(0, count / perSecond - 1);
        double[] values = new double[(int) (count - skipped * perSecond)];
        samples.read(skipped * perSecond, values, 0, values.length);
        var from = new GpsTime(start.seconds() + skipped, start.nanos());
        return new TimeSeries(
                file, channel, detector, from, rateHz, values.length, SampleReader.of(values), failedSeconds);
    }

    TimeSeries named(String newChannel) {
        return new TimeSeries(file, newChannel, detector, start, rateHz, count, samples, failedSeconds);
    }

    public TimeSeries with(SampleReader newSamples) {
        return new TimeSeries(file, channel, detector, start, rateHz, count, newSamples, failedSeconds);
    }
}
