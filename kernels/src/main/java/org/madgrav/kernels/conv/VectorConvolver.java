package org.madgrav.kernels.conv;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.madgrav.kernels.Aligned;

/**
 * The layers in the Vector API. All but the first and last use Winograd's F(4 × 4, 3 × 3), after Lavin and Gray
 * (arXiv:1509.09308), which needs a quarter of the multiplications. Tiles go through it in blocks that fit the cache.
 */
public final class VectorConvolver extends Convolver {
    private static final int PANEL = WinogradProducts.PANEL;

    private final WinogradInput input = new WinogradInput();
    private final WinogradOutput output = new WinogradOutput();
    private final ReconstructionLayer reconstruction = new ReconstructionLayer();

    /** Rows at full resolution, about to be pooled. */
    private float[] strip = new float[0];

    @Override
    public void convolvePool(Filter filter, FeatureMap in, FeatureMap pooled, @Nullable Switches switches) {
        requirePooling(filter, in, pooled, switches);
        if (filter.inputs() == 1) {
            ImageLayer.convolvePool(filter, in, pooled, switches);
            return;
        }
        if (switches != null || filter.inputs() < 16) {
            byRowPairs(filter, in, pooled, switches, false);
            return;
        }
        float[] u = filter.packed(WinogradProducts::pack);
        int channels = filter.outputs();
        int across = tiles(2 * pooled.width());
        int down = tiles(2 * pooled.height());
        int block = blockRows(filter, across);
        for (int first = 0; first < down; first += block) {
            int rows = Math.min(block, down - first);
            transform(in, first, rows, across);
            for (int o = 0; o < channels; o += PANEL) {
                WinogradProducts.multiply(
                        input.transformed, rows * across, u, o / PANEL, filter.inputs(), output.products);
                int width = Math.min(PANEL, channels - o);
                for (int r = 0; r < rows; r++) {
                    int to = pooled.index(2 * (first + r), 0) + o;
                    output.writePooled(r * across, across, width, pooled.data, to, pooled.rowStride, channels);
                }
            }
        }
        pooled.clearSpill();
    }

    @Override
    public void unpoolConvolveRelu(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out) {
        fromUnpooled(filter, pooled, switches, true, out);
    }

    @Override
    public void unpoolConvolve(Filter filter, FeatureMap pooled, Switches switches, FeatureMap out) {
        fromUnpooled(filter, pooled, switches, false, out);
    }

    @Override
    public void convolve(Filter filter, FeatureMap in, FeatureMap out) {
        requireInput(filter, in);
        out.requireShape(in.height(), in.width(), filter.outputs());
        if (filter.inputs() < 16) {
            for (int row = 0; row < in.height(); row++) {
                ImageLayer.row(filter, in, row, in.width(), out.data, out.index(row, 0));
            }
            return;
        }
        int across = tiles(in.width());
        int down = tiles(in.height());
        int block = blockRows(filter, across);
        for (int first = 0; first < down; first += block) {
            int rows = Math.min(block, down - first);
            transform(in, first, rows, across);
            multiply(filter, rows, across, false, out.data, out.index(4 * first, 0), out.rowStride);
        }
        out.clearSpill();
        restoreTies(in, out);
    }

    /** Equal input rows must give equal output rows, or Winograd's rounding would decide the pooling's ties. */
    private static void restoreTies(FeatureMap in, FeatureMap out) {
        int repeats = 0;
        for (int row = 1; row < in.height(); row++) {
            int at = in.index(row, -1);
            repeats = Arrays.equals(in.data, at - in.rowStride, at, in.data, at, at + in.rowStride) ? repeats + 1 : 0;
            if (repeats >= 3) {
                System.arraycopy(out.data, out.index(row - 2, -1), out.data, out.index(row - 1, -1), out.rowStride);
            }
        }
    }

    @Override
    public void convolveSelect(Filter filter, FeatureMap in, Switches switches, FeatureMap selected) {

        requirePooling(filter, in, selected, switches);
        byRowPairs(filter, in, selected, switches, true);
    }

    private void fromUnpooled(Filter filter, FeatureMap pooled, Switches switches, boolean rectify, FeatureMap out) {
        requireUnpooling(filter, pooled, switches);
        requireVectors(filter.outputs());
        out.requireShape(2 * pooled.height(), 2 * pooled.width(), filter.outputs());
        int across = tiles(out.width());
        int down = tiles(out.height());
        int block = blockRows(filter, across);

        for (int first = 0; first < down; first += block) {
            int rows = Math.min(block, down - first);
            for (int r = 0; r < rows; r++) {
                input.transformUnpooled(pooled, switches, 2 * (first + r), across, r * across);
            }
            multiply(filter, rows, across, rectify, out.data, out.index(4 * first, 0), out.rowStride);
        }
        out.clearSpill();
    }

    @Override
    public void unpoolToImage(Filter filter, FeatureMap pooled, Switches switches, float[] image) {
        requireUnpooling(filter, pooled, switches);
        reconstruction.apply(filter, pooled, switches, image);
    }

    /** Takes the two rows of the strip that make one row of a pooled map: by the switches, or by their maxima. */
    private void take(int at, int rowStride, FeatureMap out, @Nullable Switches switches, boolean select, int row) {
        if (select) {
            Pooling.select(strip, at, rowStride, Objects.requireNonNull(switches), out, row);
        } else {
            Pooling.pool(strip, at, rowStride, Pooling.TIE_ULPS, out, switches, row);
        }
    }

    /** Convolves into the strip, and reduces each pair of its rows to one row of {@code out} with {@link #take}. */
    private void byRowPairs(Filter filter, FeatureMap in, FeatureMap out, @Nullable Switches switches, boolean select) {

        int pooledRows = in.height() / 2;
        int columns = in.width() / 2 * 2;
        int across = tiles(columns);
        int rowStride = 4 * across * filter.outputs();
        if (filter.inputs() < 16) {
            strip = Aligned.reserve(strip, 2 * rowStride);
            for (int row = 0; row < pooledRows; row++) {
                ImageLayer.row(filter, in, 2 * row, columns, strip, Aligned.FLOATS);
                ImageLayer.row(filter, in, 2 * row + 1, columns, strip, Aligned.FLOATS + rowStride);
                take(Aligned.FLOATS, rowStride, out, switches, select, row);
            }
            return;
        }
        int down = tiles(2 * pooledRows);
        int block = blockRows(filter, across);
        strip = Aligned.reserve(strip, 4 * block * rowStride);
        for (int first = 0; first < down; first += block) {
            int rows = Math.min(block, down - first);
            transform(in, first, rows, across);
            multiply(filter, rows, across, false, strip, Aligned.FLOATS, rowStride);
            for (int r = 0; r < 2 * rows && 2 * first + r < pooledRows; r++) {
                take(Aligned.FLOATS + 2 * r * rowStride, rowStride, out, switches, select, 2 * first + r);
            }
        }
    }

    private void transform(FeatureMap in, int firstRow, int rows, int across) {
        for (int r = 0; r < rows; r++) {
            input.transform(
                    in.data, in.index(4 * (firstRow + r) - 1, -1), in.rowStride, in.channels(), across, r * across);
        }
    }

    private void multiply(Filter filter, int rows, int across, boolean rectify, float[] out, int to, int rowStride) {
        float[] u = filter.packed(WinogradProducts::pack);
        for (int o = 0; o < filter.outputs(); o += PANEL) {
            WinogradProducts.multiply(input.transformed, rows * across, u, o / PANEL, filter.inputs(), output.products);
            int width = Math.min(PANEL, filter.outputs() - o);
            for (int r = 0; r < rows; r++) {
                int rowAt = to + 4 * r * rowStride + o;
                output.write(r * across, across, width, rectify, out, rowAt, rowStride, filter.outputs());
            }
        }
    }

    private static int tiles(int pixels) {
        return (pixels + 3) / 4;
    }

    /** Rows of tiles in a block. Large filters come from far memory, so more tiles should share each fetch. */
    private static int blockRows(Filter filter, int across) {
        if (across > WinogradInput.MAX_TILES) {
            throw new IllegalArgumentException("a map may be " + 4 * WinogradInput.MAX_TILES + " pixels wide at most");
        }
        return Math.max(
                1, (filter.inputs() * filter.outputs() <= 2048 ? 16 : WinogradInput.MAX_TILES) / Math.max(1, across));
    }

    private static void requirePooling(Filter filter, FeatureMap in, FeatureMap pooled, @Nullable Switches switches) {
        requireInput(filter, in);
        if (switches != null) {
            switches.requireShapeOf(pooled);
        }
        pooled.requireShape(in.height() / 2, in.width() / 2, filter.outputs());
    }

    private static void requireInput(Filter filter, FeatureMap in) {
        in.requireShape(in.height(), in.width(), filter.inputs());
        requireVectors(filter.outputs());
        if (filter.inputs() >= 16) {
            requireVectors(filter.inputs());
        }
    }

    private static void requireUnpooling(Filter filter, FeatureMap pooled, Switches switches) {
        pooled.requireShape(pooled.height(), pooled.width(), filter.inputs());
        switches.requireShapeOf(pooled);
        requireVectors(filter.inputs());
    }

    static void requireVectors(int channels) {
        if (channels % 16 != 0 || channels > WinogradInput.MAX_CHANNELS) {
            throw new IllegalArgumentException(
                    channels + " channels: need a multiple of 16, up to " + WinogradInput.MAX_CHANNELS);
        }
    }
}
