package org.madgrav.kernels.conv;

import java.util.Arrays;
import org.madgrav.kernels.Aligned;

/**
 * The activations of one layer, channels innermost. A border of zeros stands for the convolution's padding and rounds
 * each side up to whole 4 × 4 Winograd tiles.
 */
public final class FeatureMap {
    private final int height;
    private final int width;
    private final int channels;
    final int rowStride;
    final float[] data;

    public FeatureMap(int height, int width, int channels) {
        this.height = height;
        this.width = width;
        this.channels = channels;
        rowStride = padded(width) * channels;
        data = new float[Aligned.FLOATS + padded(height) * rowStride];
    }

    private static int padded(int side) {
        return (side + 3) / 4 * 4 + 2;
    }

    public int height() {
        return height;
    }

    public int width() {
        return width;
    }

    public int channels() {
        return channels;
    }

    /** Where a pixel's first channel lies. Row and column −1 are the border. */
    int index(int row, int column) {
        return Aligned.FLOATS + (row + 1) * rowStride + (column + 1) * channels;
    }

    public float get(int row, int column, int channel) {
        return data[index(row, column) + channel];
    }

    public void set(int row, int column, int channel, float value) {
        data[index(row, column) + channel] = value;
    }

    /** A value for each place in a map. */
    @FunctionalInterface
    public interface Values {
        float at(int row, int column, int channel);
    }

    public void fill(Values values) {
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                for (int c = 0; c < channels; c++) {
                    set(row, column, c, values.at(row, column, c));
                }
            }
        }
    }

    /** Gives every pixel the same channels. */
    public void fillPixels(float[] pixel) {
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                System.arraycopy(pixel, 0, data, index(row, column), channels);
            }
        }
    }

    /** Fills one channel from a row-major image of this map's size. */
    public void load(int channel, float[] image) {
        for (int row = 0; row < height; row++) {
            int at = index(row, 0) + channel;
            if (channels == 1) {
                System.arraycopy(image, row * width, data, at, width);
            } else {
                for (int column = 0; column < width; column++) {
                    data[at + column * channels] = image[row * width + column];
                }
            }
        }
    }

    /** Writes each channel's mean over the pixels. */
    public void channelMeans(float[] means) {
        Arrays.fill(means, 0, channels, 0);
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                int at = index(row, column);
                for (int c = 0; c < channels; c++) {
                    means[c] += data[at + c];
                }
            }
        }
        for (int c = 0; c < channels; c++) {
            means[c] /= height * width;
        }
    }

    /** Restores the border where whole tiles have spilled over the last row and column. */
    void clearSpill() {
        if (width % 4 != 0) {
            for (int row = 0; row < height; row++) {
                Arrays.fill(data, index(row, width), index(row + 1, -1), 0);
            }
        }
        if (height % 4 != 0) {
            Arrays.fill(data, index(height, -1), data.length, 0);
        }
    }

    void requireShapeOf(FeatureMap other) {
        requireShape(other.height, other.width, other.channels);
    }

    void requireShape(int wantedHeight, int wantedWidth, int wantedChannels) {
        if (height != wantedHeight || width != wantedWidth || channels != wantedChannels) {
            throw new IllegalArgumentException("a map of " + height + "×" + width + "×" + channels + " should be "
                    + wantedHeight + "×" + wantedWidth + "×" + wantedChannels);
        }
    }
}
