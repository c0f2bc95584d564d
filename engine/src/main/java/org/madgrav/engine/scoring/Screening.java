package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.strain.StrainSource;

/** Finds the seconds of strain that are not science data, whatever the file's flags say. */
public record Screening(double maxRmsRatio, double maxRms) implements Fields.Source {
    /** Real strain never repeats a value this often in a row. */
    private static final int FLAT_SAMPLES = 32;

    /** What can be wrong with a second. */
    enum Flaw {
        NONE("good"),
        NOT_FINITE("NaN or infinite"),
        FLAT("all zeros or constant"),
        TOO_LOUD("far too loud to be science data");

        final String words;

        Flaw(String words) {
            this.words = words;
        }
    }

    Flaw[] flaws(double[] strain, int seconds) {
        Flaw[] flaws = new Flaw[seconds];
        double[] rms = new double[seconds];
        double quietest = Double.POSITIVE_INFINITY;
        for (int s = 0; s < seconds; s++) {
            rms[s] = rms(strain, s * Window.RATE_HZ);
            flaws[s] = !Double.isFinite(rms[s]) ? Flaw.NOT_FINITE : Flaw.NONE;
        }
        markFlat(strain, flaws);
        for (int s = 0; s < seconds; s++) {
            quietest = flaws[s] == Flaw.NONE ? Math.min(quietest, rms[s]) : quietest;
        }
        for (int s = 0; s < seconds; s++) {
            if (flaws[s] == Flaw.NONE && rms[s] > Math.min(maxRms, maxRmsRatio * quietest)) {
                flaws[s] = Flaw.TOO_LOUD;
            }
        }
        return flaws;
    }

    /** Whether the last window of this strain has no flaw, or all of it if it is shorter. */
    public boolean endsWell(double[] strain, int seconds) {
        return Arrays.stream(flaws(strain, seconds), Math.max(0, seconds - Window.SECONDS), seconds)
                .allMatch(Flaw.NONE::equals);
    }

    private static double rms(double[] strain, int at) {
        double sum = 0;
        for (int i = at; i < at + Window.RATE_HZ; i++) {
            sum += strain[i] * strain[i];
        }
        return Math.sqrt(sum / Window.RATE_HZ);
    }

    private static void markFlat(double[] strain, Flaw[] flaws) {
        int run = 1;
        for (int i = 1; i < flaws.length * Window.RATE_HZ; i++) {
            run = strain[i] == strain[i - 1] ? run + 1 : 1;
            if (run >= FLAT_SAMPLES) {
                flaws[i / Window.RATE_HZ] = Flaw.FLAT;
                flaws[(i + 1 - FLAT_SAMPLES) / Window.RATE_HZ] = Flaw.FLAT;
            }
        }
    }

    /** The seconds at which a window starts that is good in both detectors' strain. */
    public int[] usableStarts(double[] h1, double[] l1, int seconds) {
        return usableStarts(flaws(h1, seconds), flaws(l1, seconds));
    }

    /** The seconds at which a window starts that has no flaw in any of these detectors. */
    static int[] usableStarts(Flaw[]... detectors) {
        return IntStream.rangeClosed(0, detectors[0].length - Window.SECONDS)
                .filter(start -> Arrays.stream(detectors)
                        .allMatch(flaws -> Arrays.stream(flaws, start, start + Window.SECONDS)
                                .allMatch(Flaw.NONE::equals)))
                .toArray();
    }

    /** The runs of flawed seconds, as the run's summary lists them. */
    static List<Skipped> describe(Flaw[] flaws, long startGps, StrainSource source) {
        List<Skipped> skipped = new ArrayList<>();
        int from = 0;
        for (int s = 1; s <= flaws.length; s++) {
            if (s == flaws.length || flaws[s] != flaws[from]) {
                if (flaws[from] != Flaw.NONE) {
                    skipped.add(new Skipped(
                            startGps + from,
                            startGps + s,
                            source.describe(startGps + from) + ": the strain is " + flaws[from].words));
                }
                from = s;
            }
        }
        return skipped;
    }

    @Override
    public Fields fields() {
        return new Fields("Screening").with("maxRmsRatio", maxRmsRatio).with("maxRms", maxRms);
    }
}
