package org.madgrav.engine.tiles;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Window;

/** The planes and rows of the Q-transform of 2 s, laid out as gwpy does. Immutable, and shared between threads. */
public final class QTiling {
    static final int SECONDS = 2;
    static final int SAMPLES = SECONDS * Window.RATE_HZ;
    static final int IMAGE_COLUMNS = 500;

    /**
     * A sample's effect on a spline falls by a factor of 0.27 per knot, so knots further outside the tile are left out.
     */
    private static final int SPLINE_REACH = 24;

    /** The spline along time for rows of one length, over the samples from {@code firstSample}. */
    record TimeAxis(int samples, int firstSample, CubicSpline spline, CubicSpline.Points columns) {}

    record Row(int firstBin, float[] window, TimeAxis time) {}

    record Plane(double q, Row[] rows, CubicSpline spline, CubicSpline.Points imageRows) {}

    private final TileSettings settings;
    private final Map<Integer, TimeAxis> timeAxes = new HashMap<>();
    final Plane[] planes;
    final int imageRows;

    public QTiling(TileSettings settings) {
        this.settings = settings;
        imageRows = (int) Math.ceil(
                SECONDS * (settings.bandHz().high() - settings.bandHz().low()));
        double ratio = settings.qRange().high() / settings.qRange().low();
        planes = new Plane[(int) Math.ceil(StrictMath.log(ratio) / Math.sqrt(2) / step())];
        for (int p = 0; p < planes.length; p++) {
            planes[p] = plane(settings.qRange().low() * StrictMath.pow(ratio, (p + 0.5) / planes.length));
        }
    }

    /** The image row at or below a frequency. */
    int imageRow(double frequencyHz) {
        return (int) (SECONDS * (frequencyHz - settings.bandHz().low()));
    }

    private double step() {
        return 2 * Math.sqrt(settings.mismatch() / 3);
    }

    private Plane plane(double q) {
        double low = settings.bandHz().low();
        double ratio = settings.bandHz().high() / low;
        int count = Math.max(4, (int) Math.ceil(StrictMath.log(ratio) * Math.sqrt(2 + q * q) / (2 * step())));
        double[] frequenciesHz = IntStream.range(0, count)
                .mapToDouble(j -> Math.floor(SECONDS * low * StrictMath.pow(ratio, (j + 0.5) / count)) / SECONDS)
                .distinct()
                .toArray();
        CubicSpline spline = new CubicSpline(frequenciesHz);
        double[] imageHz = IntStream.range(0, imageRows)
                .mapToDouble(r -> low + (double) r / SECONDS)
                .toArray();
        Row[] rows = Arrays.stream(frequenciesHz).mapToObj(f -> row(q, f)).toArray(Row[]::new);
        return new Plane(q, rows, spline, spline.points(imageHz));
    }

    /** A row's window is the bisquare (1 − x²)², where x = (f′ − f)·Q/(√11·f). */
    private Row row(double q, double frequencyHz) {
        double halfWidthBins = SECONDS * frequencyHz * Math.sqrt(11) / q;
        int reach = (int) halfWidthBins;
        float[] window = new float[2 * reach + 1];
        for (int k = -reach; k <= reach; k++) {
            double x = k / halfWidthBins;
            window[k + reach] = (float) ((1 - x * x) * (1 - x * x));
        }
        int samples = 4;
        while (samples < 2 * Math.PI * SECONDS * frequencyHz / (q * step())) {
            samples *= 2;
        }
        // gwpy centres the window one bin above the row's frequency, and the networks learnt from that.
        int centre = (int) (SECONDS * frequencyHz) + 1;
        return new Row(centre - reach, window, timeAxes.computeIfAbsent(samples, QTiling::timeAxis));
    }

    private static TimeAxis timeAxis(int samples) {
        int first = Math.max(0, samples / 4 - SPLINE_REACH);
        int end = Math.min(samples, 3 * samples / 4 + SPLINE_REACH);
        CubicSpline spline =
                new CubicSpline(IntStream.range(first, end).asDoubleStream().toArray());
        double[] positions = IntStream.range(0, IMAGE_COLUMNS)
                .mapToDouble(c -> (0.5 + (double) c / IMAGE_COLUMNS) * samples / SECONDS)
                .toArray();
        return new TimeAxis(samples, first, spline, spline.points(positions));
    }
}
