package org.madgrav.engine.coherent.chirplets;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.settings.Range;

/**
 * One of the overlapping bands that cover the spectrum of a short stretch of strain.
 *
 * @param shape the gain in each bin; the squared gains of all bands add up to 1
 * @param window the shape, scaled so that energies have a mean of 2 in Gaussian noise
 * @param samples at how many evenly spaced times the band's energy is computed
 * @param independent how many statistically independent energies the stretch has in this band
 */
record HalfOctave(int firstBin, float[] shape, float[] window, int samples, double independent) {
    private static final double RATIO = Math.sqrt(2);
    private static final int FEWEST_SAMPLES = 16;

    /** Returns the bands for a stretch of {@code length} samples. */
    static List<HalfOctave> covering(Range bandHz, int length) {
        double perHz = (double) length / Trace.RATE_HZ;
        int count = (int) Math.round(StrictMath.log(bandHz.high() / bandHz.low()) / StrictMath.log(RATIO));
        double step = StrictMath.log(bandHz.high() / bandHz.low()) / count;
        List<HalfOctave> bands = new ArrayList<>();
        for (int b = 0; b < count; b++) {
            double centreHz = bandHz.low() * StrictMath.exp((b + 0.5) * step);
            int first = (int) Math.ceil(perHz * Math.max(bandHz.low(), centreHz * StrictMath.exp(-step)));
            int last = (int) (perHz * Math.min(bandHz.high(), centreHz * StrictMath.exp(step)));
            float[] shape = new float[last - first + 1];
            for (int k = 0; k < shape.length; k++) {
                double away = StrictMath.log((first + k) / perHz / centreHz) / step;
                boolean outermost = away < 0 ? b == 0 : b == count - 1;
                shape[k] = outermost ? 1 : (float) StrictMath.cos(Math.PI / 2 * away);
            }
            bands.add(of(first, shape, length));
        }
        return bands;
    }

    private static HalfOctave of(int firstBin, float[] shape, int length) {
        double power = IntStream.range(0, shape.length)
                .mapToDouble(k -> shape[k] * shape[k])
                .sum();
        float[] window = new float[shape.length];
        for (int k = 0; k < shape.length; k++) {
            window[k] = (float) (shape[k] * Math.sqrt(2 / (length * power)));
        }
        return new HalfOctave(
                firstBin, shape, window, Math.max(FEWEST_SAMPLES, 2 * Integer.highestOneBit(shape.length)), power);
    }
}
