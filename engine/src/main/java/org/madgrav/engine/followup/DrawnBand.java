package org.madgrav.engine.followup;

import java.util.Arrays;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.signal.RealFft;

/** The band-pass filter through which whitened strain is drawn. */
public final class DrawnBand {
    public static final Range HERTZ = new Range(30, 300);

    /** The width of the slopes, which lie outside the band, as a share of the edge's frequency. */
    private static final double SLOPE = 0.25;

    private DrawnBand() {}

    /** Scaled so that noise which was white with unit variance has unit variance again. */
    public static double[] of(double[] whitened, int seconds) {
        RealFft fft = new RealFft(whitened.length);
        double[] work = whitened.clone();
        fft.forward(work);
        double power = 0;
        for (int k = 0; k < work.length / 2; k++) {
            double hertz = (double) k / seconds;
            double outside = Math.max(1 - hertz / HERTZ.low(), hertz / HERTZ.high() - 1) / SLOPE;
            double gain = outside >= 1 ? 0 : 0.5 + 0.5 * Math.cos(Math.PI * Math.max(0, outside));
            work[2 * k] *= gain;
            work[2 * k + 1] *= gain;
            power += 2 * gain * gain / work.length;
        }
        fft.inverse(work);
        double standardDeviation = Math.sqrt(power);
        return Arrays.stream(work).map(value -> value / standardDeviation).toArray();
    }
}
