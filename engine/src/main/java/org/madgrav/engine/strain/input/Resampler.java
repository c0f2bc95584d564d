package org.madgrav.engine.strain.input;

import static org.madgrav.engine.strain.StrainSource.SAMPLE_RATE_HZ;

import java.util.Arrays;
import org.hipparchus.util.ArithmeticUtils;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.formats.JoinedSeries;

/**
 * Brings strain to 4096 Hz on whole seconds with a Kaiser-windowed sinc, which is symmetric and so delays nothing. It
 * never reaches across a gap, or out of the segment: data is continued there by odd reflection. So NaNs, zeros and the
 * huge values of an unlocked detector stay where they are.
 *
 * <p>An input sample at distance d has the weight sinc(d / s) · I₀(β √(1 − d² / h²)), normalised to a sum of one. Here
 * s = max(1, rate / 4096 Hz), h is the filter's half-width, and both d and h count input samples.
 */
final class Resampler {
    /** The half-width in samples at the lower of the two rates. The passband ends at 0.86 of its Nyquist frequency. */
    private static final int HALF_WIDTH = 28;
    /**
     * This gives a stopband of about 118 dB, which is needed because strain below 20 Hz is up to 100 dB above the band.
     */
    private static final double KAISER_BETA = 12;

    private final int rateHz;
    private final double gridOffset;
    private final int half;
    /** Weights for each output sample of one period of the pattern; they apply from {@code half - 1} before it. */
    private final double[][] weights;
    /** For each output sample of a second, the last input sample that is not after it. */
    private final int[] centres = new int[SAMPLE_RATE_HZ];

    Resampler(int rateHz, double gridOffset) {
        this.rateHz = rateHz;
        this.gridOffset = gridOffset;
        double stretch = Math.max(1, (double) rateHz / SAMPLE_RATE_HZ);
        half = 2 * (int) Math.ceil(HALF_WIDTH * stretch / 2);
        int common = ArithmeticUtils.gcd(rateHz, SAMPLE_RATE_HZ);
        weights = new double[SAMPLE_RATE_HZ / common][];
        Arrays.setAll(centres, n -> (int) Math.floor(position(n)));
        Arrays.setAll(weights, n -> weights(position(n) - centres[n], stretch));
    }

    /** Writes the seconds of {@code span}, using only data from {@code segment}. */
    void read(JoinedSeries joined, Segment segment, Segment span, double[] into, int offset) {
        // Whether a sample is a gap depends on its neighbours, so the margin is wider than the filter.
        int margin = half + 2;
        long first = span.start() * rateHz - margin;
        double[] input = new double[Math.toIntExact(span.seconds() * rateHz + 2L * margin)];
        long from = Math.max(first, segment.start() * rateHz + centres[0]);
        long to = Math.min(first + input.length, segment.end() * rateHz);
        Arrays.fill(input, 0, (int) (from - first), Double.NaN);
        Arrays.fill(input, (int) (to - first), input.length, Double.NaN);
        joined.read(from, input, (int) (from - first), (int) (to - from));

        double[] reflected = new double[2 * half];
        int nextGap = 0;
        for (int n = 0; n < span.seconds() * SAMPLE_RATE_HZ; n++) {
            int centre = margin + n / SAMPLE_RATE_HZ * rateHz + centres[n % SAMPLE_RATE_HZ];
            int start = centre - half + 1;
            while (nextGap <= centre + half && (nextGap < start || !isGap(input, nextGap))) {
                nextGap++;
            }
            double[] phase = weights[n & (weights.length - 1)];
            if (nextGap > centre + half) {
                into[offset + n] = dot(phase, input, start);
            } else if (isGap(input, centre)) {
                into[offset + n] = input[centre];
            } else {
                reflectAtGaps(input, centre, reflected);
                into[offset + n] = dot(phase, reflected, 0);
            }
        }
    }

    private double position(int n) {
        return (double) n * rateHz / SAMPLE_RATE_HZ - gridOffset;
    }

    private double[] weights(double pastCentre, double stretch) {
        double[] taps = new double[2 * half];
        Arrays.setAll(taps, k -> {
            double distance = k - half + 1 - pastCentre;
            double angle = Math.PI * distance / stretch;
            double window = besselI0(KAISER_BETA * Math.sqrt(Math.max(0, 1 - distance * distance / half / half)));
            return window * (angle == 0 ? 1 : StrictMath.sin(angle) / angle);
        });
        double sum = Arrays.stream(taps).sum();
        return Arrays.stream(taps).map(tap -> tap / sum).toArray();
    }

    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }

    /** One zero can be data; two in a row are padding. */
    private static boolean isGap(double[] input, int i) {
        return !Double.isFinite(input[i]) || (input[i] == 0 && (input[i - 1] == 0 || input[i + 1] == 0));
    }

    private void reflectAtGaps(double[] input, int centre, double[] reflected) {
        int start = centre - half + 1;
        int low = centre;
        int high = centre;
        while (low > start && !isGap(input, low - 1)) {
            low--;
        }
        while (high < centre + half && !isGap(input, high + 1)) {
            high++;
        }
        for (int k = 0; k < reflected.length; k++) {
            int edge = Math.max(low, Math.min(high, start + k));
            int mirror = Math.max(low, Math.min(high, 2 * edge - (start + k)));
            reflected[k] = 2 * input[edge] - input[mirror];
        }
    }

    // Four independent sums let the processor overlap the additions. The length is a multiple of four.
    private static double dot(double[] taps, double[] input, int start) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int k = 0; k < taps.length - 3; k += 4) {
            a += taps[k] * input[start + k];
            b += taps[k + 1] * input[start + k + 1];
            c += taps[k + 2] * input[start + k + 2];
            d += taps[k + 3] * input[start + k + 3];
        }
        return a + b + c + d;
    }
}
