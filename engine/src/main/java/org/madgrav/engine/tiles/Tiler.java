package org.madgrav.engine.tiles;

import java.util.Arrays;
import org.madgrav.engine.settings.Range;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandEnergy;
import org.madgrav.kernels.signal.LogBlend;
import org.madgrav.kernels.signal.OrderStatistics;

/**
 * Makes a window's tile and crops. Both are samples of an image with 0.5 Hz × 2 ms pixels, of which only the rows and
 * columns that are read are ever computed. Serves one thread.
 */
public final class Tiler {
    private static final int MAX_COLUMNS = 2 * Tile.COLUMNS;

    private final QTiling tiling;
    private final QTransform transform;
    private final LogBlend logBlend;

    /** The image column to the left of each tile column, then the one to the right. */
    private final int[] tileColumns = new int[MAX_COLUMNS];

    private final float[] rightShares = new float[Tile.COLUMNS];
    private final int[] cropColumns = new int[Tile.CROP_COLUMNS];
    private final float[] timeCurvature = new float[BandEnergy.MAX_SAMPLES];
    private final float[][] values;
    private final float[][] curvatures;
    private final float[] lowerRow = new float[MAX_COLUMNS];
    private final float[] upperRow = new float[MAX_COLUMNS];
    private final OrderStatistics order;

    public Tiler(QTiling tiling, Kernels kernels) {
        this.tiling = tiling;
        transform = new QTransform(tiling, kernels);
        logBlend = kernels.logBlend();
        order = kernels.orderStatistics();
        int rows = Arrays.stream(tiling.planes)
                .mapToInt(plane -> plane.rows().length)
                .max()
                .orElseThrow();
        values = new float[rows][MAX_COLUMNS];
        curvatures = new float[rows][MAX_COLUMNS];
        for (int j = 0; j < Tile.COLUMNS; j++) {
            double position = (QTiling.IMAGE_COLUMNS - 1.0) * j / (Tile.COLUMNS - 1);
            tileColumns[j] = Math.min((int) position, QTiling.IMAGE_COLUMNS - 2);
            tileColumns[Tile.COLUMNS + j] = tileColumns[j] + 1;
            rightShares[j] = (float) (position - tileColumns[j]);
        }
    }

    /** Q-transforms a whitened window for the calls below, and returns the Q of the plane that was kept. */
    public double load(double[] whitened) {
        transform.compute(whitened);
        return transform.plane().q();
    }

    /** Writes the tile. */
    public void tile(float[] tile) {
        sampleColumns(tileColumns);
        for (int i = 0; i < Tile.ROWS; i++) {
            double position = (tiling.imageRows - 1.0) * i / (Tile.ROWS - 1);
            int row = Math.min((int) position, tiling.imageRows - 2);
            imageRow(row, lowerRow, MAX_COLUMNS);
            imageRow(row + 1, upperRow, MAX_COLUMNS);
            blend(lowerRow, upperRow, (float) (position - row));
            for (int j = 0; j < Tile.COLUMNS; j++) {
                float left = lowerRow[j];
                tile[i * Tile.COLUMNS + j] = left + rightShares[j] * (lowerRow[Tile.COLUMNS + j] - left);
            }
        }
        scaleToUnit(tile, 1e-12f);
    }

    /** The energy over its median at some frequencies within the band, row-major, in the tile's columns. For pictures. */
    public float[] energies(double[] frequenciesHz) {
        sampleColumns(tileColumns);
        float[] energies = new float[frequenciesHz.length * Tile.COLUMNS];
        for (int i = 0; i < frequenciesHz.length; i++) {
            imageRow(tiling.imageRow(frequenciesHz[i]), lowerRow, MAX_COLUMNS);
            for (int j = 0; j < Tile.COLUMNS; j++) {
                energies[i * Tile.COLUMNS + j] = (float) Math.max(0, Math.expm1(lowerRow[j]));
            }
        }
        return energies;
    }

    /** Prepares for crops that are centred on a column of the tile. */
    public void centreCrops(int tileColumn) {
        int first = (int) Math.rint((tileColumn - Tile.FIRST_CENTRE) * (double) QTiling.IMAGE_COLUMNS / Tile.COLUMNS);
        for (int j = 0; j < cropColumns.length; j++) {
            cropColumns[j] = first + j;
        }
        sampleColumns(cropColumns);
    }

    /** Writes a band of the image at full resolution, scaled to [0, 1]. The array's length gives the rows. */
    public void crop(Range bandHz, float[] crop) {
        int first = tiling.imageRow(bandHz.low());
        for (int r = 0; r < crop.length / Tile.CROP_COLUMNS; r++) {
            imageRow(first + r, lowerRow, Tile.CROP_COLUMNS);
            System.arraycopy(lowerRow, 0, crop, r * Tile.CROP_COLUMNS, Tile.CROP_COLUMNS);
        }
        scaleToUnit(crop, 1e-9f);
    }

    /** Interpolates each Q row at some image columns, and solves each column's spline along frequency. */
    private void sampleColumns(int[] columns) {
        QTiling.Plane plane = transform.plane();
        for (int r = 0; r < plane.rows().length; r++) {
            QTiling.TimeAxis time = plane.rows()[r].time();
            float[] energy = transform.energy(r);
            time.spline().solve(energy, time.firstSample(), timeCurvature);
            sampleRow(time, energy, 1 / transform.median(energy), columns, values[r]);
        }
        plane.spline().solveColumns(values, columns.length, curvatures);
    }

    private void sampleRow(QTiling.TimeAxis time, float[] energy, float gain, int[] columns, float[] out) {
        int[] knots = time.columns().knots();
        float[] weights = time.columns().weights();
        for (int j = 0; j < columns.length; j++) {
            int knot = knots[columns[j]];
            int sample = time.firstSample() + knot;
            int w = 4 * columns[j];
            out[j] = gain
                    * (weights[w] * energy[sample]
                            + weights[w + 1] * energy[sample + 1]
                            + weights[w + 2] * timeCurvature[knot]
                            + weights[w + 3] * timeCurvature[knot + 1]);
        }
    }

    private void imageRow(int row, float[] out, int columns) {
        CubicSpline.Points points = transform.plane().imageRows();
        int knot = points.knots()[row];
        logBlend.apply(
                values[knot],
                values[knot + 1],
                curvatures[knot],
                curvatures[knot + 1],
                points.weights(),
                4 * row,
                out,
                columns);
    }

    private static void blend(float[] lower, float[] upper, float share) {
        for (int j = 0; j < lower.length; j++) {
            lower[j] += share * (upper[j] - lower[j]);
        }
    }

    private void scaleToUnit(float[] picture, float guard) {
        float min = order.min(picture, 0, picture.length);
        float gain = 1 / (order.max(picture, 0, picture.length) - min + guard);
        for (int i = 0; i < picture.length; i++) {
            picture[i] = (picture[i] - min) * gain;
        }
    }
}
