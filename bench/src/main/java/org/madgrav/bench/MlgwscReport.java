package org.madgrav.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.run.RunFolder;

/** Prints the sensitivity benchmark's figures for every search in its folder, and plots distance against false-alarm rate. */
public final class MlgwscReport {
    private static final List<Double> MASS_EDGES = List.of(10.0, 20.0, 45.0, 70.0, 100.0, 150.0, 250.0, 400.0);
    private static final List<Double> RATES_PER_YEAR = List.of(MlgwscScore.MONTHLY, 1.0);

    private MlgwscReport() {}

    /** Takes the benchmark's folder. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        XYSeriesCollection curves = new XYSeriesCollection();
        XYSeries yardstick = new XYSeries("matched-filter yardstick");
        List<Path> searches;
        try (Stream<Path> all = Files.list(folder.resolve("runs"))) {
            searches = all.filter(runs -> Files.exists(runs.resolve("varied").resolve(RunFolder.SUMMARY)))
                    .sorted()
                    .toList();
        }
        for (Path runs : searches) {
            MlgwscScore challenge = MlgwscScore.read(folder, runs, MlgwscSignals.CHALLENGE);
            System.out.printf(
                    Locale.ROOT,
                    "%n%s (simulated): %d signals, %.1f years of background, yardstick %.0f Mpc%n",
                    runs.getFileName(),
                    challenge.signals().size(),
                    Summary.read(runs.resolve("noise").resolve(RunFolder.SUMMARY))
                            .backgroundYears(),
                    challenge.yardstickMpc());
            MlgwscScore varied = MlgwscScore.read(folder, runs, MlgwscSignals.VARIED);
            RATES_PER_YEAR.forEach(perYear -> print(challenge, varied, perYear));
            XYSeries curve = new XYSeries(String.valueOf(runs.getFileName()));
            yardstick.clear();
            for (double perYear = 0.5; perYear <= 100; perYear *= 1.1) {
                curve.add(perYear, challenge.distanceMpc(perYear));
                yardstick.add(perYear, challenge.yardstickMpc());
            }
            curves.addSeries(curve);
        }
        curves.addSeries(yardstick);
        XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer(true, false);
        for (int i = 0; i < curves.getSeriesCount(); i++) {
            lines.setSeriesPaint(i, i == searches.size() ? Color.GRAY : Plots.COLOURS.get(i % Plots.COLOURS.size()));
            lines.setSeriesStroke(i, new BasicStroke(2.5f));
        }
        NumberAxis distance = new NumberAxis("Sensitive distance, Mpc");
        distance.setAutoRangeIncludesZero(false);
        Plots.write(
                folder.resolve("distance.png"),
                "Simulated: MLGWSC-1's mergers in noise with glitches",
                new XYPlot(curves, Plots.logarithmic("False alarms a year", 0.5, 100), distance, lines));
    }

    private static void print(MlgwscScore challenge, MlgwscScore varied, double perYear) {
        System.out.printf(
                Locale.ROOT,
                "  at %.0f a year: %.0f Mpc, %.3f +- %.3f of the yardstick%n    found:",
                perYear,
                challenge.distanceMpc(perYear),
                challenge.distanceMpc(perYear) / challenge.yardstickMpc(),
                challenge.ratioError(perYear));
        for (String kind : List.of("light", Population.SINE_GAUSSIAN.label(), Population.WHITE_NOISE_BURST.label())) {
            MlgwscScore some = varied.where(signal -> signal.kind().equals(kind));
            System.out.printf(
                    Locale.ROOT,
                    " %s %.3f of %d;",
                    kind,
                    some.found(perYear) / some.signals().size(),
                    some.signals().size());
        }
        System.out.printf("%n    share of the volume above SNR 6, by total mass:");
        for (int bin = 1; bin < MASS_EDGES.size(); bin++) {
            double low = MASS_EDGES.get(bin - 1);
            double high = MASS_EDGES.get(bin);
            MlgwscScore some = varied.where(
                    signal -> signal.kind().equals("volume") && signal.totalMass() >= low && signal.totalMass() < high);
            System.out.printf(
                    Locale.ROOT,
                    " %.0f-%.0f %.3f;",
                    low,
                    high,
                    some.found(perYear) / some.found(Double.POSITIVE_INFINITY));
        }
        System.out.println();
    }
}
