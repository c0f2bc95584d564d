package org.madgrav.kernels.signal;

/**
 * Runs notches forward and then backward, as SciPy's filtfilt does: each end is extended by odd reflection, and each
 * pass starts in the steady state of its first sample.
 */
public sealed class Notcher permits VectorNotcher {
    static final int PAD = 9;

    /** Filters the first {@code count} series, all of one length, in place. */
    public void apply(Notch[] notches, double[][] series, int count) {
        for (int s = 0; s < count; s++) {
            double[] x = series[s];
            double[] extended = new double[x.length + 2 * PAD];
            System.arraycopy(x, 0, extended, PAD, x.length);
            for (Notch notch : notches) {
                reflectEnds(extended, 0, 1, x.length);
                pass(notch, extended, 0, 1);
                pass(notch, extended, extended.length - 1, -1);
            }
            System.arraycopy(extended, PAD, x, 0, x.length);
        }
    }

    /** Fills the padding around a series that lies, with its padding, at every {@code step}th element from {@code at}. */
    static void reflectEnds(double[] x, int at, int step, int length) {
        int first = at + PAD * step;
        int last = first + (length - 1) * step;
        for (int k = 1; k <= PAD; k++) {
            x[first - k * step] = 2 * x[first] - x[first + k * step];
            x[last + k * step] = 2 * x[last] - x[last - k * step];
        }
    }

    private static void pass(Notch notch, double[] x, int from, int step) {
        double x1 = x[from];
        double x2 = x1;
        double y1 = x1;
        double y2 = x1;
        for (int i = from; i >= 0 && i < x.length; i += step) {
            double y = notch.gain() * (x[i] + x2) + notch.middle() * (x1 - y1) - notch.damping() * y2;
            x2 = x1;
            x1 = x[i];
            y2 = y1;
            y1 = y;
            x[i] = y;
        }
    }
}
