package org.madgrav.engine.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.followup.FittedStrain;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Stratum;

/**
 * figures.json: all that the report needs beyond a run's summary and tables, so that it outlives the strain.
 *
 * @param catalogChecked whether the candidates were compared with a catalogue
 * @param details null in format 1
 */
public record Figures(
        int formatVersion,
        boolean simulated,
        boolean catalogChecked,
        JsonNode cuts,
        List<Reach> backgrounds,
        Asds asds,
        List<CandidatePicture> pictures,
        @Nullable Details details) {
    public static final String FILE = "figures.json";
    private static final int FORMAT_VERSION = 2;
    private static final int ASD_POINTS = 1200;
    private static final double LOWEST_HZ = 10;
    private static final double HIGHEST_HZ = 1700;

    /**
     * The range of rates that one fold's background measures.
     *
     * @param windows the length of one of its slides
     * @param noisePerYear the rate of candidates of any loudness
     */
    public record Reach(double years, double windows, double noisePerYear) {}

    /** The spectra that whitened the run, in 1/√Hz: at each frequency, the median over some of its blocks. */
    public record Asds(int blocks, float[] frequenciesHz, float[] h1, float[] l1) {}

    /**
     * What was measured after ranking.
     *
     * @param drawings by the candidate's window
     * @param background the rows of loudest-background.csv
     */
    public record Details(
            Map<Long, Drawing> drawings,
            List<Map<String, String>> background,
            List<SlidPicture> slid,
            TransientCounts transients) {}

    /** A candidate's sky map as SVG, and its waveform. */
    public record Drawing(String sky, FittedStrain strain) {}

    /** A slid event's picture, in which L1's side is of another window than H1's. */
    public record SlidPicture(long gpsL1, CandidatePicture picture) {}

    /** The ASDs have steps of 0.25 Hz. */
    public static Figures of(
            boolean simulated,
            boolean catalogChecked,
            JsonNode cuts,
            List<FoldBackground> backgrounds,
            List<float[]> asdsH1,
            List<float[]> asdsL1,
            List<CandidatePicture> pictures,
            Details details) {
        int[] edges = IntStream.rangeClosed(0, ASD_POINTS)
                .map(i ->
                        (int) (Window.SECONDS * LOWEST_HZ * Math.pow(HIGHEST_HZ / LOWEST_HZ, (double) i / ASD_POINTS)))
                .distinct()
                .toArray();
        float[] frequenciesHz = new float[edges.length - 1];
        for (int i = 0; i < frequenciesHz.length; i++) {
            frequenciesHz[i] = (edges[i] + edges[i + 1] - 1f) / (2 * Window.SECONDS);
        }
        return new Figures(
                FORMAT_VERSION,
                simulated,
                catalogChecked,
                cuts,
                backgrounds.stream()
                        .filter(fold -> fold.slides() > 0)
                        .map(Figures::reach)
                        .toList(),
                new Asds(asdsH1.size(), frequenciesHz, median(asdsH1, edges), median(asdsL1, edges)),
                pictures,
                details);
    }

    private static Reach reach(FoldBackground fold) {
        Background all = fold.inclusive();
        return new Reach(
                all.years(),
                fold.strata().isEmpty()
                        ? all.years() * Poisson.YEAR_SECONDS / fold.slides()
                        : (double) fold.strata().stream()
                                .mapToLong(Stratum::windows)
                                .sum(),
                all.rate(Float.NEGATIVE_INFINITY).orElseThrow().perYear());
    }

    /** Power is averaged between the edges, so that a narrow line is never stepped over. */
    private static float[] median(List<float[]> asds, int[] edges) {
        float[] median = new float[edges.length - 1];
        for (int i = 0; i < median.length; i++) {
            double[] powers = new double[asds.size()];
            for (int block = 0; block < powers.length; block++) {
                for (int k = edges[i]; k < edges[i + 1]; k++) {
                    powers[block] += Math.pow(asds.get(block)[k], 2) / (edges[i + 1] - edges[i]);
                }
            }
            median[i] = (float) Math.sqrt(new Median().evaluate(powers));
        }
        return median;
    }

    public static Figures read(Path file) {
        return Json.read(file, Figures.class, FORMAT_VERSION);
    }
}
