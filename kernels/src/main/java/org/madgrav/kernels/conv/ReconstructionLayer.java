package org.madgrav.kernels.conv;

import static org.madgrav.kernels.Lanes.FLOATS;
import static org.madgrav.kernels.Lanes.L;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.madgrav.kernels.Aligned;

/**
 * Unpooling and convolution to one channel. Three quarters of an unpooled map are zeros, so each pooled value is
 * instead distributed over the 4 × 4 pixels that it can reach, and the patches are added where they overlap.
 */
final class ReconstructionLayer {
    private float[] patches = new float[0];

    /** Input × switch × the 16 pixels of a patch. */
    private static float[] pack(Filter filter) {
        float[] w = new float[Aligned.FLOATS + filter.inputs() * 64];
        for (int c = 0; c < filter.inputs(); c++) {
            for (int source = 0; source < 4; source++) {
                for (int tap = 0; tap < 9; tap++) {
                    int pixel = 4 * (source / 2 + 2 - tap / 3) + source % 2 + 2 - tap % 3;
                    w[Aligned.FLOATS + 64 * c + 16 * source + pixel] = filter.weight(0, c, tap / 3, tap % 3);
                }
            }
        }
        return w;
    }

    void apply(Filter filter, FeatureMap pooled, Switches switches, float[] image) {
        float[] w = filter.packed(ReconstructionLayer::pack);
        int cells = pooled.width();
        int width = 2 * cells;
        int height = 2 * pooled.height();
        if (patches.length != Aligned.FLOATS + 16 * (cells + 2)) {
            patches = new float[Aligned.FLOATS + 16 * (cells + 2)];
        }
        Arrays.fill(image, 0, height * width, filter.bias(0));
        for (int row = 0; row < pooled.height(); row++) {
            for (int cell = 0; cell < cells; cell++) {
                int at = pooled.index(row, cell);
                for (int lane = Aligned.FLOATS; lane < Aligned.FLOATS + 16; lane += L) {
                    sumPatch(
                            pooled.data,
                            switches.data,
                            at,
                            pooled.channels(),
                            w,
                            lane,
                            patches,
                            16 * (cell + 1) + lane);
                }
            }
            for (int y = Math.max(0, 1 - 2 * row); y < 4 && 2 * row - 1 + y < height; y++) {
                overlap(patches, Aligned.FLOATS + 16 + 4 * y, cells, image, (2 * row - 1 + y) * width);
            }
        }
    }

    private static void sumPatch(
            float[] in, int[] switches, int at, int channels, float[] w, int wAt, float[] patches, int to) {
        FloatVector s0 = FloatVector.zero(FLOATS);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        int end = at + channels;
        for (; at != end; at += 4, wAt += 256) {
            s0 = FloatVector.broadcast(FLOATS, in[at])
                    .fma(FloatVector.fromArray(FLOATS, w, wAt + 16 * switches[at]), s0);
            s1 = FloatVector.broadcast(FLOATS, in[at + 1])
                    .fma(FloatVector.fromArray(FLOATS, w, wAt + 64 + 16 * switches[at + 1]), s1);
            s2 = FloatVector.broadcast(FLOATS, in[at + 2])
                    .fma(FloatVector.fromArray(FLOATS, w, wAt + 128 + 16 * switches[at + 2]), s2);
            s3 = FloatVector.broadcast(FLOATS, in[at + 3])
                    .fma(FloatVector.fromArray(FLOATS, w, wAt + 192 + 16 * switches[at + 3]), s3);
        }
        s0.add(s1).add(s2.add(s3)).intoArray(patches, to);
    }

    private static void overlap(float[] patches, int at, int cells, float[] image, int to) {
        for (int cell = 0; cell < cells; cell++) {
            int p = at + 16 * cell;
            image[to + 2 * cell] += patches[p + 1] + patches[p - 16 + 3];
            image[to + 2 * cell + 1] += patches[p + 2] + patches[p + 16];
        }
    }
}
