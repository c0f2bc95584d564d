package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.Segment;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.RealFft;

/**
 * Tests whether the detectors share noise, as they do when one random seed made both. Every second's whitened strain is
 * cross-correlated, octave by octave, and the median over the seconds is taken at each lag. Mergers and glitches are in
 * too few seconds to move a median, and the mains lines are left out. Serves one thread.
 */
public final class SharedNoise {
    /**
     * The strongest correlation in a span.
     *
     * @param sigmas its size, in standard deviations of what independent noise gives; negative for opposite signs
     * @param lagSeconds how much later L1 is
     */
    public record Correlation(Segment span, Range bandHz, double lagSeconds, double sigmas) {}

    /** The length of a span to test. More than half of it must share noise. */
    public static final int SPAN_SECONDS = 20;

    /** A span has some thousand independent lags and bands, so chance passes this in under one span of a million. */
    private static final double LEAST_SIGMAS = 6.5;

    private static final int LEAST_WINDOWS = 5;
    private static final List<Range> BANDS_HZ = List.of(
            new Range(20, 640),
            new Range(20, 40),
            new Range(40, 80),
            new Range(80, 160),
            new Range(160, 320),
            new Range(320, 640));

    /** Both sites' mains have this frequency, to within far less than the reach that is left out around its multiples. */
    private static final double MAINS_HZ = 60;

    private static final double MAINS_REACH_HZ = 1.5;

    /** The central 2 s of a window are whitened at this rate, and tapered. */
    private static final int RATE_HZ = 2048;

    private static final int PIECE = 2 * RATE_HZ;
    private static final int MOST_LAG = RATE_HZ / 4;
    private static final double[] HANN = Window.hann(PIECE, PIECE);

    /** A Hann taper makes neighbouring bins alike, which raises the variance of their sum by mean(w⁴)/mean(w²)². */
    private static final double TAPER_VARIANCE = 35.0 / 18;

    /** The standard deviation of the median of n unit normal variables, times √n, and 5% more for their overlap. */
    private static final double MEDIAN_ERROR = 1.05 * Math.sqrt(Math.PI / 2);

    private final BlockSettings settings;
    private final Welch welch = new Welch(Kernels.fastest());
    private final RealFft windowFft = new RealFft(Window.SAMPLES);
    private final RealFft decimatedFft = new RealFft(2 * PIECE);
    private final RealFft pieceFft = new RealFft(PIECE);

    public SharedNoise(BlockSettings settings) {
        this.settings = settings;
    }

    /** Empty if chance explains the span's correlations, or it has too little good strain to tell. */
    public Optional<Correlation> in(Observation observation, Segment span) {
        double[] h1 = new double[(int) span.seconds() * Window.RATE_HZ];
        double[] l1 = new double[h1.length];
        observation.h1().read(span, h1);
        observation.l1().read(span, l1);
        int[] starts = settings.screening().usableStarts(h1, l1, (int) span.seconds());
        if (starts.length < LEAST_WINDOWS) {
            return Optional.empty();
        }
        List<double[]> spectraH1 = whitenedSpectra(h1, starts);
        List<double[]> spectraL1 = whitenedSpectra(l1, starts);
        return BANDS_HZ.stream()
                .map(band -> strongest(
                        span,
                        band,
                        IntStream.range(0, starts.length)
                                .mapToObj(i -> correlations(spectraH1.get(i), spectraL1.get(i), band))
                                .toList()))
                .filter(found -> Math.abs(found.sigmas) > LEAST_SIGMAS)
                .max(Comparator.comparingDouble(found -> Math.abs(found.sigmas)));
    }

    private List<double[]> whitenedSpectra(double[] strain, int[] starts) {
        WhiteningFilter filter = new WhiteningFilter(welch.asd(strain, starts), settings.highpassHz());
        List<double[]> spectra = new ArrayList<>();
        for (int start : starts) {
            double[] window =
                    Arrays.copyOfRange(strain, start * Window.RATE_HZ, start * Window.RATE_HZ + Window.SAMPLES);
            windowFft.forward(window);
            double[] decimated = new double[2 * PIECE];
            // The gain falls smoothly to zero at the new Nyquist frequency, so that the window's ends do not ring.
            Arrays.setAll(
                    decimated, i -> window[i] * filter.gain(i / 2) * HANN[PIECE / 2 + Math.max(0, i - 3 * PIECE / 2)]);
            decimated[1] = 0;
            decimatedFft.inverse(decimated);
            double[] piece = new double[PIECE];
            Arrays.setAll(piece, i -> decimated[PIECE / 2 + i] * HANN[i]);
            pieceFft.forward(piece);
            spectra.add(piece);
        }
        return spectra;
    }

    /** At every lag of the ring, in standard deviations. */
    private double[] correlations(double[] h1, double[] l1, Range bandHz) {
        double perHz = (double) PIECE / RATE_HZ;
        double[] cross = new double[PIECE];
        double power = Double.MIN_NORMAL;
        for (int k = (int) (bandHz.low() * perHz); k < bandHz.high() * perHz; k++) {
            if (Math.abs(Math.IEEEremainder(k / perHz, MAINS_HZ)) > MAINS_REACH_HZ) {
                cross[2 * k] = h1[2 * k] * l1[2 * k] + h1[2 * k + 1] * l1[2 * k + 1];
                cross[2 * k + 1] = h1[2 * k] * l1[2 * k + 1] - h1[2 * k + 1] * l1[2 * k];
                power += cross[2 * k] * cross[2 * k] + cross[2 * k + 1] * cross[2 * k + 1];
            }
        }
        pieceFft.inverse(cross);
        double unit = Math.sqrt(2 * TAPER_VARIANCE * power) / PIECE;
        Arrays.setAll(cross, lag -> cross[lag] / unit);
        return cross;
    }

    private static Correlation strongest(Segment span, Range bandHz, List<double[]> pieces) {
        int count = pieces.size();
        double[] values = new double[count];
        double best = 0;
        int bestLag = 0;
        for (int lag = -MOST_LAG; lag <= MOST_LAG; lag++) {
            int at = Math.floorMod(lag, PIECE);
            Arrays.setAll(values, i -> pieces.get(i)[at]);
            Arrays.sort(values);
            double median = (values[count / 2] + values[(count - 1) / 2]) / 2;
            if (Math.abs(median) > Math.abs(best)) {
                best = median;
                bestLag = lag;
            }
        }
        return new Correlation(span, bandHz, (double) bestLag / RATE_HZ, best * Math.sqrt(count) / MEDIAN_ERROR);
    }
}
