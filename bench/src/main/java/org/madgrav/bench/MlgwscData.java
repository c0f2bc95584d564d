package org.madgrav.bench;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Writes the sensitivity benchmark's strain in the challenge's layout, a file for each segment, with tables of its signals. */
public final class MlgwscData {
    static final String COLUMNS = "gps,kind,total_mass,snr,weight,draws";

    /** No signal lies nearer to the end of a segment, as in the challenge. */
    private static final int EDGE_SECONDS = 30;

    private MlgwscData() {}

    /** Takes a folder, a seed, and "unseen" to add the glitch families that no model is trained on. */
    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0]);
        long seed = Long.parseLong(arguments[1]);
        MlgwscNoise noise = new MlgwscNoise(
                seed,
                Path.of(System.getProperty("madgrav.shared")),
                List.of(arguments).contains("unseen"));
        IntStream.range(0, MlgwscNoise.GLITCHES_PER_HOUR.size())
                .filter(segment -> !Files.exists(table(folder, MlgwscSignals.VARIED, segment)))
                .forEach(segment -> write(folder, seed, noise, segment));
    }

    static Path table(Path folder, MlgwscSignals set, int segment) {
        return folder.resolve("truth/" + set.label() + "-" + segment + ".csv");
    }

    private static void write(Path folder, long seed, MlgwscNoise noise, int segment) {
        Segment span = MlgwscNoise.span(segment);
        Spectrum h1 = noise.spectrum(segment, Detector.H1);
        Spectrum l1 = noise.spectrum(segment, Detector.L1);
        List<double[]> quiet = Arrays.stream(Detector.values())
                .map(detector -> noise.strain(segment, detector))
                .toList();
        writeStrain(folder.resolve("noise/" + span.start() + ".hdf"), span, quiet);
        for (MlgwscSignals set : MlgwscSignals.values()) {
            List<double[]> strain = quiet.stream().map(double[]::clone).toList();
            List<String> rows = new ArrayList<>(List.of(COLUMNS));
            for (int second = EDGE_SECONDS; second < span.seconds() - EDGE_SECONDS; second += set.spacingSeconds) {
                long slot = (long) segment * MlgwscNoise.SEGMENT_SECONDS + second / set.spacingSeconds;
                MlgwscSignals.Drawn drawn = set.draw(seed, slot, h1, l1);
                double offset = new Draws(seed, "time " + set.label(), slot).uniform(0, 2);
                for (Detector detector : Detector.values()) {
                    drawn.injection()
                            .addTo(
                                    detector,
                                    strain.get(detector.pick(0, 1)),
                                    span,
                                    span.start() + second + (long) offset,
                                    offset % 1);
                }
                InjectionParameters source = drawn.injection().parameters();
                rows.add(String.format(
                        Locale.ROOT,
                        "%.3f,%s,%.3f,%.4f,%.6g,%d",
                        (double) (span.start() + second) + offset,
                        drawn.kind(),
                        source.merger().map(Merger::totalMass).orElse(0.0),
                        source.networkSnr(),
                        drawn.weight(),
                        drawn.draws()));
            }
            writeStrain(folder.resolve(set.label() + "/" + span.start() + ".hdf"), span, strain);
            AtomicFiles.writeLines(table(folder, set, segment), rows.stream().map(row -> row + "\n"));
        }
    }

    private static void writeStrain(Path path, Segment span, List<double[]> strain) {
        AtomicFiles.write(path, file -> {
            try (WritableHdfFile hdf = HdfFile.write(file)) {
                hdf.putAttribute("simulated_by", "madgrav");
                for (Detector detector : Detector.values()) {
                    double[] full = strain.get(detector.pick(0, 1));
                    float[] halved = new float[full.length / 2];
                    for (int i = 0; i < halved.length; i++) {
                        halved[i] = (float) full[2 * i];
                    }
                    WritableDataset series =
                            hdf.putGroup(detector.name()).putDataset(String.valueOf(span.start()), halved);
                    series.putAttribute("start_time", (double) span.start());
                    series.putAttribute("delta_t", 2.0 / Window.RATE_HZ);
                }
            }
        });
    }
}
