package org.madgrav.engine.scoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.NoiseStretches;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.strain.StrainSource;

/** Finds the strain that is not science data, whatever the file's flags say. */
public record Screening(double maxRmsRatio, double maxRms) implements Fields.Source {
    /** Real strain never repeats a value this often in a row. */
    private static final int FLAT_SAMPLES = 32;

    /** What can be wrong with a sample. Of several, the first is named. */
    enum Flaw {
        NOT_FINITE("NaN or infinite"),
        FLAT("all zeros or constant"),
        SILENT("far too quiet, like a gate or gap that was filtered"),
        TOO_LOUD("far too loud to be science data");

        final String words;

        Flaw(String words) {
            this.words = words;
        }
    }

    /**
     * The flawed samples.
     *
     * @param holes all of them, with the tapers that lead into them
     */
    record Flaws(Map<Flaw, BitSet> byKind, BitSet all, BitSet holes) {}

    Flaws flaws(double[] strain, int seconds) {
        int length = seconds * Window.RATE_HZ;
        double[] rms = new double[seconds];
        Arrays.setAll(rms, s -> rms(strain, s * Window.RATE_HZ));
        Roughness roughness = new Roughness(strain, length);
        Map<Flaw, BitSet> byKind = new EnumMap<>(Flaw.class);
        byKind.put(Flaw.NOT_FINITE, notFinite(strain, rms));
        byKind.put(Flaw.FLAT, flat(strain, length));
        byKind.put(Flaw.SILENT, roughness.silent());
        BitSet all = new BitSet();
        byKind.values().forEach(all::or);
        BitSet holes = new BitSet();
        SampleRange.runsOf(all).stream().map(roughness::withTapers).forEach(hole -> holes.set(hole.from(), hole.to()));

        BitSet loud = tooLoud(strain, rms, holes);
        byKind.put(Flaw.TOO_LOUD, loud);
        all.or(loud);
        holes.or(loud);
        return new Flaws(byKind, all, holes);
    }

    /** Whether the last window of this strain has no hole. */
    boolean endsWell(double[] strain, int seconds) {
        return !seconds(seconds - Window.SECONDS, Window.SECONDS).touches(flaws(strain, seconds).holes);
    }

    /** Whether the noise level steps at a time inside the window of strain around {@code gps}. */
    public boolean levelChangesAt(StrainSource source, long gps, double offsetSeconds) {
        double[] window = new double[Window.SAMPLES];
        source.read(Window.around(gps), window);
        return NoiseStretches.changesAt(
                window,
                Window.SAMPLES / 2 + (int) (offsetSeconds * Window.RATE_HZ),
                flaws(window, Window.SECONDS).holes);
    }

    /** Whether every sample of one second is flawed. */
    public boolean isAllFlawed(double[] second) {
        return flaws(second, 1).all.cardinality() == Window.RATE_HZ;
    }

    // Independent sums let the processor overlap the additions.
    private static double rms(double[] strain, int at) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = at; i < at + Window.RATE_HZ; i += 4) {
            a += strain[i] * strain[i];
            b += strain[i + 1] * strain[i + 1];
            c += strain[i + 2] * strain[i + 2];
            d += strain[i + 3] * strain[i + 3];
        }
        return Math.sqrt((a + b + c + d) / Window.RATE_HZ);
    }

    private static BitSet notFinite(double[] strain, double[] rms) {
        BitSet found = new BitSet();
        for (int s = 0; s < rms.length; s++) {
            if (!Double.isFinite(rms[s])) {
                IntStream.range(s * Window.RATE_HZ, (s + 1) * Window.RATE_HZ)
                        .filter(i -> !Double.isFinite(strain[i]))
                        .forEach(found::set);
            }
        }
        return found;
    }

    /** Only one pair of samples in 16 is compared, since a flat run must hold one of those. */
    private static BitSet flat(double[] strain, int length) {
        BitSet found = new BitSet();
        for (int i = 1; i < length; i += FLAT_SAMPLES / 2) {
            if (strain[i] == strain[i - 1]) {
                int from = i - 1;
                while (from > 0 && strain[from - 1] == strain[i]) {
                    from--;
                }
                while (i + 1 < length && strain[i + 1] == strain[i]) {
                    i++;
                }
                found.set(from, i + 1, i + 1 - from >= FLAT_SAMPLES);
            }
        }
        return found;
    }

    /** The seconds that are far louder than the quietest one that has no hole. */
    private BitSet tooLoud(double[] strain, double[] rms, BitSet holes) {
        double quietest = IntStream.range(0, rms.length)
                .filter(s -> !seconds(s, 1).touches(holes))
                .mapToDouble(s -> rms[s])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double limit = Math.min(maxRms, maxRmsRatio * quietest);
        BitSet found = new BitSet();
        for (int s = 0; s < rms.length; s++) {
            SampleRange second = seconds(s, 1);
            double size = Double.isFinite(rms[s])
                    ? rms[s]
                    : Math.sqrt(Arrays.stream(strain, second.from(), second.to())
                                    .filter(Double::isFinite)
                                    .map(sample -> sample * sample)
                                    .sum()
                            / Window.RATE_HZ);
            if (!(size <= limit)) {
                found.set(second.from(), second.to());
            }
        }
        return found;
    }

    private static SampleRange seconds(int start, int count) {
        return new SampleRange(start * Window.RATE_HZ, (start + count) * Window.RATE_HZ);
    }

    /** The seconds at which a window starts that has no hole in either detector's strain. */
    public int[] usableStarts(double[] h1, double[] l1, int seconds) {
        BitSet holes = flaws(h1, seconds).holes;
        holes.or(flaws(l1, seconds).holes);
        return usableStarts(holes, seconds);
    }

    /** The seconds at which a window starts that has none of these holes. */
    static int[] usableStarts(BitSet holes, int seconds) {
        return IntStream.rangeClosed(0, seconds - Window.SECONDS)
                .filter(start -> !seconds(start, Window.SECONDS).touches(holes))
                .toArray();
    }

    @Override
    public Fields fields() {
        return new Fields("Screening").with("maxRmsRatio", maxRmsRatio).with("maxRms", maxRms);
    }
}
