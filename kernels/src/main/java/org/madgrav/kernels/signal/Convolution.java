package org.madgrav.kernels.signal;

import java.util.Arrays;

/** Filters series of one length, with zeros beyond their ends. An instance serves one thread. */
public sealed class Convolution permits VectorConvolution {
    final int samples;
    private double[] work = new double[0];

    public Convolution(int samples) {
        this.samples = samples;
    }

    public void apply(EvenFilter filter, double[] series) {
        require(filter, series);
        if (work.length == 0) {
            work = new double[2 * samples];
        }
        System.arraycopy(series, 0, work, 0, samples);
        Arrays.fill(work, samples, work.length, 0);
        RealFft fft = new RealFft(work.length);
        fft.forward(work);
        work[0] *= filter.response(0);
        work[1] *= filter.response(samples);
        for (int i = 2; i < work.length; i++) {
            work[i] *= filter.response(i / 2);
        }
        fft.inverse(work);
        System.arraycopy(work, 0, series, 0, samples);
    }

    final void require(EvenFilter filter, double[] series) {
        if (filter.samples != samples || series.length != samples) {
            throw new IllegalArgumentException("the filter and the series must be for " + samples + " samples");
        }
    }
}
