package org.madgrav.engine.strain.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.formats.SampleReader;
import org.madgrav.engine.strain.formats.TimeSeries;
import org.madgrav.kernels.signal.RealFft;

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
    /** Where a detector is at its best. */
    private static final Range BEST_HZ = new Range(104, 240);
    /** Raw strain is noisier in each of these than at its best. A high-pass or band-pass leaves at least one. */
    private static final List<Range> NOISIER_HZ =
            List.of(new Range(20, 28), new Range(28, 40), new Range(40, 60), new Range(400, 600), new Range(600, 900));
    /** How much noisier, beyond three standard errors. Whitened data is nowhere above its level in the best band. */
    private static final double COLOURED_RATIO = 1.15;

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
        List<double[]> spectra = probes.stream().map(this::asd).toList();
        double[] atBest = inBand(spectra, BEST_HZ);
        double best = new Median().evaluate(atBest);
        if (NOISIER_HZ.stream().noneMatch(band -> isAbove(inBand(spectra, band), atBest))) {
            throw new BadInputException(
                    series.file(),
                    "looks already whitened: its values are far too large for strain, and its spectrum rises"
                            + " neither below 60 Hz nor above 400 Hz; the search needs strain that is not whitened");
        }
        double strainAsd = best / PYCBC_DYNAMIC_RANGE;
        if (strainAsd > 1e-25 && strainAsd < 1e-21) {
            return PYCBC_DYNAMIC_RANGE;
        }
        String level = String.format(Locale.ROOT, "%.1e per root Hz, not about 1e-23", best);
        throw new BadInputException(series.file(), "is not in units of strain: its noise near 150 Hz is " + level);
    }

    /** The median of N amplitudes of Hann-windowed noise has a relative error of about 1/√N. */
    private static boolean isAbove(double[] these, double[] those) {
        double error = Math.sqrt(1.0 / these.length + 1.0 / those.length);
        return new Median().evaluate(these) > COLOURED_RATIO * Math.exp(3 * error) * new Median().evaluate(those);
    }

    private double[] inBand(List<double[]> spectra, Range bandHz) {
        int bins = spectra.get(0).length;
        double stepHz = series.rateHz() / (2 * bins);
        int to = (int) Math.min(bins, bandHz.high() / stepHz);
        int from = (int) Math.min(to, Math.ceil(bandHz.low() / stepHz));
        return spectra.stream()
                .flatMapToDouble(asd -> Arrays.stream(asd, from, to))
                .toArray();
    }

    /** |X(f)| · √(2 / (rate · Σw²)) of the first N = 2^k samples, where the Hann window has Σw² = 3N/8. */
    private double[] asd(double[] probe) {
        int length = Integer.highestOneBit(probe.length);
        double[] packed = new double[length];
        Arrays.setAll(packed, i -> probe[i] * (1 - Math.cos(2 * Math.PI * i / length)) / 2);
        new RealFft(length).forward(packed);
        double norm = Math.sqrt(2 / (0.375 * length * series.rateHz()));
        return IntStream.range(0, length / 2)
                .mapToDouble(k -> norm * Math.hypot(packed[2 * k], packed[2 * k + 1]))
                .toArray();
    }
}
