package org.madgrav.engine.strain.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.formats.SampleReader;
import org.madgrav.engine.strain.formats.TimeSeries;

/**
 * A series in units of strain. Values of order one are either PyCBC's scaled strain, which is scaled back, or whitened
 * data, which is refused. Size cannot tell those apart, but the shape of the spectrum can.
 */
final class StrainUnits implements SampleReader {
    /** 2^69, so dividing by it is exact. */
    static final double PYCBC_DYNAMIC_RANGE = 5.9029581035870565e20;
    /** Far above an unlocked detector, and far below anything scaled or whitened. */
    private static final double LARGEST_STRAIN = 1e-8;

    private static final int PROBES = 9;
    private static final int[] LOW_HZ = IntStream.range(20, 28).toArray();
    private static final int[] BEST_HZ =
            IntStream.range(0, 16).map(i -> 104 + 9 * i).toArray();
    /** A detector is ten times noisier near 24 Hz than at its best, and never much less than three times. */
    private static final double COLOURED_RATIO = 2;

    private final TimeSeries series;
    private final int perSecond;
    private volatile double scale;

    StrainUnits(TimeSeries series) {
        this.series = series;
        perSecond = (int) Math.max(1, Math.min(series.count(), Math.round(series.rateHz())));
    }

    /** The units are judged on first use, so that opening thousands of frames does not decode them all. */
    boolean isScaled() {
        if (scale == 0) {
            scale = judge();
        }
        return scale != 1;
    }

    @Override
    public void read(long first, double[] into, int offset, int count) {
        boolean scaled = isScaled();
        series.samples().read(first, into, offset, count);
        if (scaled) {
            for (int i = offset; i < offset + count; i++) {
                into[i] /= PYCBC_DYNAMIC_RANGE;
            }
        }
    }

    private double judge() {
        List<double[]> probes = new ArrayList<>();
        long seconds = series.count() / perSecond;
        for (int part = 0; part < PROBES; part++) {
            for (long second = seconds * part / PROBES; second < seconds * (part + 1) / PROBES; second++) {
                double[] probe = new double[perSecond];
                series.samples().read(second * perSecond, probe, 0, perSecond);
                double peak = Arrays.stream(probe).map(Math::abs).max().orElse(0);
                if (peak > 0 && peak < LARGEST_STRAIN) {
                    return 1;
                }
                if (peak > 0 && Double.isFinite(peak)) {
                    probes.add(probe);
                    break;
                }
            }
        }
        return probes.isEmpty() ? 1 : scaleOfLarge(probes);
    }

    private double scaleOfLarge(List<double[]> probes) {
        double best = asd(probes, BEST_HZ);
        if (asd(probes, LOW_HZ) < COLOURED_RATIO * best) {
            throw new BadInputException(
                    series.file(),
                    "looks already whitened or filtered: its values are far too large for strain, and its spectrum"
                            + " does not rise towards 20 Hz; the search needs raw strain");
        }
        double strainAsd = best / PYCBC_DYNAMIC_RANGE;
        if (strainAsd > 1e-25 && strainAsd < 1e-21) {
            return PYCBC_DYNAMIC_RANGE;
        }
        String level = String.format(Locale.ROOT, "%.1e per root Hz, not about 1e-23", best);
        throw new BadInputException(series.file(), "is not in units of strain: its noise near 150 Hz is " + level);
    }

    /** The median over probes and frequencies of |X(f)| · √(2 / (rate · Σw²)), where the Hann window has Σw² = 3N/8. */
    private double asd(List<double[]> probes, int[] frequenciesHz) {
        double[] amplitudes = probes.stream()
                .flatMapToDouble(probe -> Arrays.stream(frequenciesHz).mapToDouble(hz -> amplitude(probe, hz)))
                .sorted()
                .toArray();
        return amplitudes[amplitudes.length / 2] * Math.sqrt(2 / (0.375 * perSecond * series.rateHz()));
    }

    private double amplitude(double[] probe, int frequencyHz) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < probe.length; i++) {
            double windowed = probe[i] * (1 - Math.cos(2 * Math.PI * i / probe.length)) / 2;
            double angle = 2 * Math.PI * frequencyHz * i / series.rateHz();
            real += windowed * Math.cos(angle);
            imaginary += windowed * Math.sin(angle);
        }
        return Math.hypot(real, imaginary);
    }
}
