package org.madgrav.engine.paper.networks;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.kernels.conv.FeatureMap;

/** Where in time a classifier sees its evidence (Selvaraju et al., arXiv:1610.02391). Serves one thread. */
final class GradCam {
    private static final double SMOOTHING_COLUMNS = 2;
    private static final int RADIUS = 8;
    private static final double[] GAUSSIAN = IntStream.rangeClosed(0, RADIUS)
            .mapToDouble(k -> StrictMath.exp(-0.5 * k * k / (SMOOTHING_COLUMNS * SMOOTHING_COLUMNS)))
            .toArray();

    private final float[] channelWeights = new float[Classifier.FEATURES];
    private final double[] coarse = new double[Tile.COLUMNS];
    private final double[] profile = new double[Tile.COLUMNS];

    /**
     * The tile column at which Σ_rows ReLU(Σ_c ∂logit/∂A_c · A_c) peaks, once it is resized to the tile and smoothed. A
     * is the last feature map, and {@code hidden} holds the head's activations.
     */
    int column(Classifier classifier, FeatureMap map, float[] hidden) {
        weighChannels(classifier, hidden);
        // Resizing gives every row the same total weight, so the sum over frequency can come first.
        for (int column = 0; column < map.width(); column++) {
            coarse[column] = 0;
            for (int row = 0; row < map.height(); row++) {
                float sum = 0;
                for (int c = 0; c < Classifier.FEATURES; c++) {
                    sum += channelWeights[c] * map.get(row, column, c);
                }
                coarse[column] += Math.max(0, sum);
            }
        }
        for (int j = 0; j < Tile.COLUMNS; j++) {
            double position = Math.max(0, (j + 0.5) * map.width() / Tile.COLUMNS - 0.5);
            int left = (int) position;
            double share = position - left;
            profile[j] = (1 - share) * coarse[left] + share * coarse[Math.min(left + 1, map.width() - 1)];
        }
        return Math.max(Tile.FIRST_CENTRE, Math.min(Tile.LAST_CENTRE, smoothedPeak()));
    }

    /** Finds ∂logit/∂A_c, up to a constant factor. Behind a global average it is the same at every pixel. */
    private void weighChannels(Classifier classifier, float[] hidden) {
        Arrays.fill(channelWeights, 0);
        for (int j = 0; j < Classifier.HIDDEN; j++) {
            float outward = hidden[j] > 0 ? classifier.outputWeights()[j] : 0;
            for (int c = 0; c < Classifier.FEATURES; c++) {
                channelWeights[c] += outward * classifier.hiddenWeights()[j * Classifier.FEATURES + c];
            }
        }
    }

    private int smoothedPeak() {
        int peak = 0;
        double highest = -1;
        for (int j = 0; j < Tile.COLUMNS; j++) {
            // Summed in mirror pairs, so that the two columns of a symmetric peak tie exactly and the first wins.
            double sum = profile[j];
            for (int k = 1; k <= RADIUS; k++) {
                sum += GAUSSIAN[k] * (mirrored(j - k) + mirrored(j + k));
            }
            if (sum > highest) {
                highest = sum;
                peak = j;
            }
        }
        return peak;
    }

    private double mirrored(int column) {
        return profile[column < 0 ? -column - 1 : column >= Tile.COLUMNS ? 2 * Tile.COLUMNS - 1 - column : column];
    }
}
