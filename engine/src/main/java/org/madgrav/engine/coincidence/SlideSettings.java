package org.madgrav.engine.coincidence;

import java.util.Arrays;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code slides}. */
public record SlideSettings(
        double years, int minShiftSeconds, int chunkSeconds, int maxGapSeconds, boolean wholeRun, boolean keepTraces) {
    public static SlideSettings from(Settings settings) {
        return new SlideSettings(
                settings.number("slides.years", 0, 1e6),
                settings.integer("slides.min-shift-seconds", Window.SECONDS, 1_000_000),
                settings.integer("slides.chunk-seconds", 16, 1 << 18),
                settings.integer("slides.max-gap-seconds", 0, Integer.MAX_VALUE),
                settings.flag("slides.whole-run"),
                settings.flag("slides.keep-traces"));
    }

    /** The most slides that so many windows allow. */
    public int mostSlides(long windows) {
        return (int) Math.max(0, windows - 2L * minShiftSeconds + 1);
    }

    /** The background in seconds, if each set of windows gets this many slides or as many as it allows. */
    public double slidSeconds(long[] windows, int slides) {
        return Arrays.stream(windows)
                .mapToDouble(n -> (double) n * Math.min(slides, mostSlides(n)))
                .sum();
    }

    /** The fewest slides with which these sets of windows give a wanted background, or else all that they allow. */
    public int slidesFor(long[] windows, double seconds) {
        int tooFew = -1;
        int enough = mostSlides(Arrays.stream(windows).max().orElse(0));
        while (enough - tooFew > 1) {
            int middle = (tooFew + enough) / 2;
            if (slidSeconds(windows, middle) >= seconds) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        return enough;
    }
}
