package org.madgrav.engine.coherent.ranking;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sum of complete binary trees. In each, node n leads to node 2n + 1 if its feature is below its threshold, and
 * otherwise to 2n + 2.
 *
 * @param features like {@code thresholds}, 2^depth − 1 for each tree
 * @param leaves 2^depth for each tree
 */
public record Trees(int depth, float offset, int[] features, float[] thresholds, float[] leaves) {
    public static final int DEEPEST = 12;

    public int count() {
        return leaves.length >> depth;
    }

    public float of(float[] row) {
        int inner = (1 << depth) - 1;
        float sum = offset;
        for (int tree = 0; tree < count(); tree++) {
            int node = 0;
            for (int level = 0; level < depth; level++) {
                int at = tree * inner + node;
                node = 2 * node + (row[features[at]] < thresholds[at] ? 1 : 2);
            }
            sum += leaves[(tree << depth) + node - inner];
        }
        return sum;
    }

    /** No less than {@link #of} gives for any row that has other values in place of this one's NaNs. */
    float largest(float[] row) {
        float sum = offset;
        for (int tree = 0; tree < count(); tree++) {
            sum += largestLeaf(tree, 0, row);
        }
        return sum;
    }

    private float largestLeaf(int tree, int from, float[] row) {
        int inner = (1 << depth) - 1;
        int node = from;
        while (node < inner) {
            int at = tree * inner + node;
            if (Float.isNaN(row[features[at]])) {
                return Math.max(largestLeaf(tree, 2 * node + 1, row), largestLeaf(tree, 2 * node + 2, row));
            }
            node = 2 * node + (row[features[at]] < thresholds[at] ? 1 : 2);
        }
        return leaves[(tree << depth) + node - inner];
    }

    /** Whether {@link #of} gives a finite number for every row of this length. */
    boolean isSound(int rowLength) {
        return depth >= 1
                && depth <= DEEPEST
                && leaves.length == count() << depth
                && features.length == leaves.length - count()
                && thresholds.length == features.length
                && Arrays.stream(features).allMatch(feature -> feature >= 0 && feature < rowLength)
                && IntStream.range(0, leaves.length).allMatch(i -> Math.abs(leaves[i]) < 1e6)
                && Math.abs(offset) < 1e6;
    }
}
