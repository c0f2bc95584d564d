package org.madgrav.kernels.conv;

/** For each value of a pooled map, which of its 2 × 2 sources was the largest: 0 to 3, in row-major order. */
public final class Switches {
    private final FeatureMap layout;
    final int[] data;

    public Switches(FeatureMap pooled) {
        layout = pooled;
        data = new int[pooled.data.length];
    }

    public int get(int row, int column, int channel) {
        return data[layout.index(row, column) + channel];
    }

    void set(int row, int column, int channel, int source) {
        data[layout.index(row, column) + channel] = source;
    }

    void requireShapeOf(FeatureMap pooled) {
        layout.requireShapeOf(pooled);
    }
}
