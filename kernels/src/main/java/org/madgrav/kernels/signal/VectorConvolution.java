package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.DOUBLES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.madgrav.kernels.Aligned;

/**
 * Convolution as a product of polynomials modulo zⁿ − i, which has room for 2n real terms (Crandall's right-angle convolution).
 *
 * <p>A remainder modulo z²ᵐ − r² splits into those modulo zᵐ ∓ r, which are low ± r·high. That stops at eight terms, which are
 * multiplied directly, so no value ever changes its lane. Node k of the tree of splits has the children 2k and 2k + 1.
 */
public final class VectorConvolution extends Convolution {
    private static final int LANES = DOUBLES.length();
    private static final int FIRST = Aligned.DOUBLES;
    private static final int LEAF = 8;

    /** So many terms stay in the first-level cache. */
    private static final int CHUNK = 512;

    /** Each node's r², as a cosine and a sine. Its r is the r² of its first child. */
    private final double[] moduli;

    private final double[] re;
    private final double[] im;

    /** For each leaf of a chunk: r² times its terms, and then its terms. Real parts, then imaginary ones. */
    private final double[] wrapped = new double[FIRST + 4 * CHUNK];

    public VectorConvolution(int samples) {
        super(samples);
        if (samples < CHUNK || Integer.bitCount(samples) != 1) {
            throw new IllegalArgumentException(samples + " is not a power of two from " + CHUNK);
        }
        re = new double[FIRST + samples];
        im = new double[FIRST + samples];
        double[] angles = new double[2 * samples / LEAF];
        moduli = new double[2 * angles.length];
        for (int node = 1; node < angles.length; node++) {
            angles[node] = node == 1 ? Math.PI / 2 : angles[node / 2] / 2 + Math.PI * (node % 2);
            moduli[2 * node] = StrictMath.cos(angles[node]);
            moduli[2 * node + 1] = StrictMath.sin(angles[node]);
        }
    }

    @Override
    public void apply(EvenFilter filter, double[] series) {
        require(filter, series);
        double[] leaves = filter.packed;
        if (leaves == null) {
            leaves = leaves(filter.taps);
            filter.packed = leaves;
        }
        System.arraycopy(series, 0, re, FIRST, samples);
        Arrays.fill(im, 0);
        convolve(leaves, 0, samples);
        System.arraycopy(re, FIRST, series, 0, samples);
    }

    /** The filter's remainders as (real, imaginary) pairs, with the factor that the joins leave out. z⁻ᵐ is −i·zⁿ⁻ᵐ. */
    private double[] leaves(double[] taps) {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        System.arraycopy(taps, 0, re, FIRST, taps.length);
        for (int m = 1; m < taps.length; m++) {
            im[FIRST + samples - m] = -taps[m];
        }
        for (int half = samples / 2; half >= LEAF; half /= 2) {
            split(0, samples, half);
        }
        double[] leaves = new double[2 * samples];
        Arrays.setAll(leaves, i -> (i % 2 == 0 ? re : im)[FIRST + i / 2] * LEAF / samples);
        return leaves;
    }

    private void convolve(double[] leaves, int from, int length) {
        if (length > CHUNK) {
            split(from, length, length / 2);
            convolve(leaves, from, length / 2);
            convolve(leaves, from + length / 2, length / 2);
            join(from, length, length / 2);
            return;
        }
        for (int half = CHUNK / 2; half >= LEAF; half /= 2) {
            split(from, CHUNK, half);
        }
        wrap(from);
        multiply(leaves, from);
        for (int half = LEAF; half < CHUNK; half *= 2) {
            join(from, CHUNK, half);
        }
    }

    /** Splits every node of 2·half terms within a range. */
    private void split(int from, int length, int half) {
        int shift = Integer.numberOfTrailingZeros(half) + 1;
        for (int pair = 0; pair != length / 2; pair += LANES) {
            int term = from + pair + (pair & -half);
            int root = 4 * ((samples + term) >> shift);
            int low = FIRST + term;
            DoubleVector cos = DoubleVector.broadcast(DOUBLES, moduli[root]);
            DoubleVector sin = DoubleVector.broadcast(DOUBLES, moduli[root + 1]);
            DoubleVector highRe = DoubleVector.fromArray(DOUBLES, re, low + half);
            DoubleVector highIm = DoubleVector.fromArray(DOUBLES, im, low + half);
            DoubleVector turnedRe = highRe.mul(cos).sub(highIm.mul(sin));
            DoubleVector turnedIm = highRe.fma(sin, highIm.mul(cos));
            DoubleVector lowRe = DoubleVector.fromArray(DOUBLES, re, low);
            DoubleVector lowIm = DoubleVector.fromArray(DOUBLES, im, low);
            lowRe.add(turnedRe).intoArray(re, low);
            lowIm.add(turnedIm).intoArray(im, low);
            lowRe.sub(turnedRe).intoArray(re, low + half);
            lowIm.sub(turnedIm).intoArray(im, low + half);
        }
    }

    /** Undoes {@link #split}, but for a factor of 2. */
    private void join(int from, int length, int half) {
        int shift = Integer.numberOfTrailingZeros(half) + 1;
        for (int pair = 0; pair != length / 2; pair += LANES) {
            int term = from + pair + (pair & -half);
            int root = 4 * ((samples + term) >> shift);
            int low = FIRST + term;
            DoubleVector plusRe = DoubleVector.fromArray(DOUBLES, re, low);
            DoubleVector plusIm = DoubleVector.fromArray(DOUBLES, im, low);
            DoubleVector minusRe = DoubleVector.fromArray(DOUBLES, re, low + half);
            DoubleVector minusIm = DoubleVector.fromArray(DOUBLES, im, low + half);
            plusRe.add(minusRe).intoArray(re, low);
            plusIm.add(minusIm).intoArray(im, low);
            DoubleVector gapRe = plusRe.sub(minusRe);
            DoubleVector gapIm = plusIm.sub(minusIm);
            DoubleVector cos = DoubleVector.broadcast(DOUBLES, moduli[root]);
            DoubleVector sin = DoubleVector.broadcast(DOUBLES, moduli[root + 1]);
            gapRe.fma(cos, gapIm.mul(sin)).intoArray(re, low + half);
            gapIm.mul(cos).sub(gapRe.mul(sin)).intoArray(im, low + half);
        }
    }

    private void wrap(int from) {
        for (int i = 0; i != CHUNK; i += LANES) {
            int modulus = 2 * ((samples + from + i) / LEAF);
            int to = FIRST + i + 3 * (i & -LEAF);
            DoubleVector cos = DoubleVector.broadcast(DOUBLES, moduli[modulus]);
            DoubleVector sin = DoubleVector.broadcast(DOUBLES, moduli[modulus + 1]);
            DoubleVector termRe = DoubleVector.fromArray(DOUBLES, re, FIRST + from + i);
            DoubleVector termIm = DoubleVector.fromArray(DOUBLES, im, FIRST + from + i);
            termRe.mul(cos).sub(termIm.mul(sin)).intoArray(wrapped, to);
            termRe.intoArray(wrapped, to + LEAF);
            termRe.fma(sin, termIm.mul(cos)).intoArray(wrapped, to + 2 * LEAF);
            termIm.intoArray(wrapped, to + 3 * LEAF);
        }
    }

    private void multiply(double[] leaves, int from) {
        for (int i = 0; i != CHUNK; i += LANES) {
            multiplyLeaf(leaves, 2 * (from + (i & -LEAF)), FIRST + i + 3 * (i & -LEAF) + LEAF, FIRST + from + i);
        }
    }

    private void multiplyLeaf(double[] leaves, int tap, int at, int to) {
        DoubleVector reRe = DoubleVector.zero(DOUBLES);
        DoubleVector reIm = reRe;
        DoubleVector imRe = reRe;
        DoubleVector imIm = reRe;
        for (int k = 0; k != LEAF; k++) {
            DoubleVector tapRe = DoubleVector.broadcast(DOUBLES, leaves[tap + 2 * k]);
            DoubleVector tapIm = DoubleVector.broadcast(DOUBLES, leaves[tap + 2 * k + 1]);
            DoubleVector termRe = DoubleVector.fromArray(DOUBLES, wrapped, at - k);
            DoubleVector termIm = DoubleVector.fromArray(DOUBLES, wrapped, at + 2 * LEAF - k);
            reRe = termRe.fma(tapRe, reRe);
            reIm = termRe.fma(tapIm, reIm);
            imRe = termIm.fma(tapRe, imRe);
            imIm = termIm.fma(tapIm, imIm);
        }
        reRe.sub(imIm).intoArray(re, to);
        reIm.add(imRe).intoArray(im, to);
    }
}
