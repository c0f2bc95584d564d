package org.madgrav.engine.conditioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.kernels.signal.RealFft;

/**
 * Fills holes with the samples that leave the least energy in the whitened strain: the inpainting of Zackay et al.
 * (arXiv:1908.05644). What is whitened is then a projection of the true noise, so no filter sees more variance at a hole
 * or its edges than elsewhere. Serves one thread and one spectrum.
 */
public final class Inpainter {
    private static final int RATE = Window.RATE_HZ;

    /** Strain further than this from a hole has no bearing on its filling: twice the whitening filter's reach. */
    public static final int REACH = 2 * RATE;

    /** Only this much of each end of a long hole is solved for. The strain dies away there, and the rest is constant. */
    private static final int FREE_END = 3 * RATE / 2;

    /** Lines are widened by this many 0.25 Hz bins, since a 2 s filter cannot follow a narrow one down. */
    private static final int LINE_REACH_BINS = 5;

    /** The band in which a detector is at its best, and that in which the searches look. */
    private static final SampleRange BEST_BINS = bins(80, 250);

    private static final SampleRange SEARCHED_BINS = bins(15, 500);

    /** Filtered strain has empty bands. Their ASD is raised to this share of the best, to keep the equations solvable. */
    private static final double SEARCHED_FLOOR = 0.01;

    private static final double OUTER_FLOOR = 0.3;

    /** The search stops when it could remove no more than about this squared SNR. */
    private static final double ENERGY_TOLERANCE = 0.01;

    private static final int MOST_ITERATIONS = 100;

    private final double[] taps;

    /** The inverse covariance of the noise, at lags from zero. */
    private final double[] precision;

    private final Map<Integer, ToeplitzInverse> inverses = new HashMap<>();
    private final Map<Integer, double[]> responses = new HashMap<>();

    /** Takes an ASD at 0.25 Hz steps. */
    public Inpainter(float[] asd) {
        taps = WhiteningFilter.taps(envelope(asd), 0);
        double[] lags = new double[4 * REACH];
        double[] response = response(lags.length);
        for (int k = 0; k < lags.length / 2; k++) {
            lags[2 * k] = response[k] * response[k];
        }
        lags[1] = response[lags.length / 2] * response[lags.length / 2];
        new RealFft(lags.length).inverse(lags);
        precision = Arrays.copyOf(lags, REACH);
    }

    private static SampleRange bins(int lowHz, int highHz) {
        return new SampleRange(lowHz * Window.SECONDS, highHz * Window.SECONDS);
    }

    /** The ASD with its lines widened and its empty bands raised. */
    static float[] envelope(float[] asd) {
        float[] best = Arrays.copyOfRange(asd, BEST_BINS.from(), BEST_BINS.to());
        Arrays.sort(best);
        float[] envelope = new float[asd.length];
        for (int k = 0; k < asd.length; k++) {
            envelope[k] = (float) (best[best.length / 2] * (SEARCHED_BINS.contains(k) ? SEARCHED_FLOOR : OUTER_FLOOR));
            for (int near = Math.max(0, k - LINE_REACH_BINS);
                    near < Math.min(asd.length, k + LINE_REACH_BINS + 1);
                    near++) {
                envelope[k] = Math.max(envelope[k], asd[near]);
            }
        }
        return envelope;
    }

    /** The whitening filter's response in each bin of a transform of this length. */
    double[] response(int length) {
        return responses.computeIfAbsent(length, absent -> {
            double[] padded = new double[length];
            for (int m = 0; m < taps.length; m++) {
                padded[m] = taps[m];
                padded[(length - m) % length] = taps[m];
            }
            new RealFft(length).forward(padded);
            double[] response = new double[length / 2 + 1];
            Arrays.setAll(response, k -> padded[k < length / 2 ? 2 * k : 1]);
            return response;
        });
    }

    /**
     * Replaces the unknown samples of strain that has no offset, and whose length is a power of two. The array is taken
     * as a ring. It must start and end with 2 s of unknown samples. Those deep inside a long hole become zero.
     */
    public void fill(double[] strain, BitSet unknown) {
        List<SampleRange> free = new ArrayList<>();
        for (SampleRange hole : SampleRange.runsOf(unknown)) {
            Arrays.fill(strain, hole.from(), hole.to(), 0);
            if (hole.from() > 0 && hole.to() < strain.length && hole.length() <= 2 * FREE_END) {
                free.add(hole);
                continue;
            }
            if (hole.from() > 0) {
                free.add(new SampleRange(hole.from(), hole.from() + FREE_END));
            }
            if (hole.to() < strain.length) {
                free.add(new SampleRange(hole.to() - FREE_END, hole.to()));
            }
        }
        minimise(strain, free);
    }

    /** Conjugate gradients. Each hole's own equations are solved exactly, so only their coupling takes iterations. */
    private void minimise(double[] strain, List<SampleRange> free) {
        double[] residual = timesPrecision(strain);
        Arrays.setAll(residual, i -> -residual[i]);
        double[] solved = new double[strain.length];
        double[] direction = new double[strain.length];
        double before = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            for (SampleRange hole : free) {
                inverses.computeIfAbsent(hole.length(), size -> new ToeplitzInverse(precision, size))
                        .apply(residual, hole.from(), solved);
            }
            double energy = dot(residual, solved, free);
            if (!(energy > ENERGY_TOLERANCE)) {
                return;
            }
            double kept = energy / before;
            Arrays.setAll(direction, i -> solved[i] + kept * direction[i]);
            double[] change = timesPrecision(direction);
            double step = energy / dot(direction, change, free);
            for (SampleRange hole : free) {
                for (int i = hole.from(); i < hole.to(); i++) {
                    strain[i] += step * direction[i];
                    residual[i] -= step * change[i];
                }
            }
            before = energy;
        }
    }

    private double[] timesPrecision(double[] strain) {
        double[] response = response(strain.length);
        double[] product = strain.clone();
        RealFft fft = new RealFft(product.length);
        fft.forward(product);
        for (int i = 0; i < product.length; i++) {
            double gain = response[i == 1 ? product.length / 2 : i / 2];
            product[i] *= gain * gain;
        }
        fft.inverse(product);
        return product;
    }

    private static double dot(double[] a, double[] b, List<SampleRange> ranges) {
        double sum = 0;
        for (SampleRange range : ranges) {
            for (int i = range.from(); i < range.to(); i++) {
                sum += a[i] * b[i];
            }
        }
        return sum;
    }
}
