package org.madgrav.bench;

import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.util.List;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;

/** The look that the benchmarks' plots share. */
final class Plots {
    static final List<Color> COLOURS = List.of(new Color(0x0072b2), new Color(0xd55e00));

    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 15);

    private Plots() {}

    static LogarithmicAxis logarithmic(String label, double low, double high) {
        LogarithmicAxis axis = new LogarithmicAxis(label);
        axis.setRange(low, high);
        axis.setNumberFormatOverride(new DecimalFormat("0.#"));
        return axis;
    }

    static void write(Path file, String title, XYPlot plot) throws IOException {
        for (var axis : List.of(plot.getDomainAxis(), plot.getRangeAxis())) {
            axis.setLabelFont(FONT);
            axis.setTickLabelFont(FONT);
        }
        JFreeChart chart = new JFreeChart(title, FONT.deriveFont(Font.BOLD, 17), plot, true);
        chart.setPadding(new RectangleInsets(8, 4, 4, 20));
        chart.setBackgroundPaint(Color.WHITE);
        chart.getLegend().setItemFont(FONT);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 760, 500);
    }
}
