package org.madgrav.engine.report;

import org.jspecify.annotations.Nullable;
import org.madgrav.engine.settings.Range;

/**
 * What one window looks like in both detectors, as numbers that any drawing code can use. Everything spans the second
 * around {@code gps} + {@code centreSeconds}.
 *
 * @param lagSeconds how much later L1 sees what H1 sees, at the peak of their cross-correlation
 * @param inverted whether that peak is negative
 * @param peakSeconds from {@code gps} to where the aligned strains' sum is largest
 * @param strainBandHz the band to which the whitened strain is filtered
 */
public record CandidatePicture(
        long gps,
        double centreSeconds,
        Side h1,
        Side l1,
        double lagSeconds,
        boolean inverted,
        double peakSeconds,
        Range strainBandHz) {
    /**
     * One detector.
     *
     * @param energy the Q-transform's energy over its median at each frequency
     * @param residual the squared difference between the tile and the autoencoder's reconstruction of it; null
     * without one
     * @param strain whitened and band-passed, in standard deviations of the noise; evenly spaced, and not shifted
     */
    public record Side(double q, Image energy, @Nullable Image residual, float[] strain) {}

    /**
     * A time-frequency map. Rows are evenly spaced in log frequency over the band, ends included, lowest first.
     *
     * @param levels row-major and unsigned: 255 √(value / max), which keeps faint pixels apart
     */
    public record Image(int rows, int columns, Range bandHz, double max, byte[] levels) {
        static Image of(int rows, Range bandHz, float[] values) {
            double max = Float.MIN_NORMAL;
            for (float value : values) {
                max = Math.max(max, value);
            }
            byte[] levels = new byte[values.length];
            for (int i = 0; i < values.length; i++) {
                levels[i] = (byte) Math.round(255 * Math.sqrt(values[i] / max));
            }
            return new Image(rows, values.length / rows, bandHz, max, levels);
        }

        public double value(int row, int column) {
            double root = Byte.toUnsignedInt(levels[row * columns + column]) / 255.0;
            return max * root * root;
        }

        public double frequencyHz(int row) {
            return frequencyHz(bandHz, row, rows);
        }

        static double frequencyHz(Range bandHz, int row, int rows) {
            return bandHz.low() * Math.pow(bandHz.high() / bandHz.low(), row / (rows - 1.0));
        }
    }
}
