package org.madgrav.bench;

import java.awt.BasicStroke;
import java.awt.geom.Line2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.sensitivity.Efficiency;

/** Efficiency against SNR, with Wilson's 68% bands. Curves alternate between two colours, and all but two are dashed. */
final class EfficiencyPlot {

    private final String title;
    private final List<Double> snrs;
    private final YIntervalSeriesCollection curves = new YIntervalSeriesCollection();
    private final DeviationRenderer renderer = new DeviationRenderer(true, false);

    EfficiencyPlot(String title, List<Double> snrs) {
        this.title = title;
        this.snrs = snrs;
        renderer.setAlpha(0.18f);
        renderer.setLegendLine(new Line2D.Double(-18, 0, 18, 0));
    }

    void add(String profile, double perYear, List<Efficiency> cells) {
        YIntervalSeries curve = new YIntervalSeries(profile + ", far < " + Numbers.brief(perYear) + " a year");
        for (int i = 0; i < cells.size(); i++) {
            curve.add(
                    snrs.get(i),
                    cells.get(i).fraction(),
                    cells.get(i).low(),
                    cells.get(i).high());
        }
        int index = curves.getSeriesCount();
        curves.addSeries(curve);
        renderer.setSeriesPaint(index, Plots.COLOURS.get(index % 2));
        renderer.setSeriesFillPaint(index, Plots.COLOURS.get(index % 2));
        renderer.setSeriesStroke(
                index,
                index < 2
                        ? new BasicStroke(2.5f)
                        : new BasicStroke(
                                1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0));
    }

    void write(Path file) throws IOException {
        NumberAxis found = new NumberAxis("Fraction found");
        found.setRange(0, 1.02);
        Plots.write(
                file,
                title,
                new XYPlot(
                        curves,
                        Plots.logarithmic("Network SNR", snrs.get(0), snrs.get(snrs.size() - 1)),
                        found,
                        renderer));
    }
}
