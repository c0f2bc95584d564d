package org.madgrav.bench;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableDataset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.Progress;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Simulated strain, chunked and deflated as GWOSC's is, and the front end that scores it. */
final class Workload implements AutoCloseable {
    private final Path folder;
    final Settings settings;
    final Analysis analysis;

    Workload(int seconds) {
        try {
            folder = Files.createTempDirectory("madgrav-bench");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Simulation simulation = new Simulation(SimulationSettings.of(1, seconds));
        Path authors = shared().resolve("data/authors-model");
        settings = Settings.defaults()
                .with("model", Files.isDirectory(authors) ? authors.toString() : "")
                .with("profile", "paper")
                .with("device", "cpu")
                .with("input.h1", write(simulation, Detector.H1))
                .with("input.l1", write(simulation, Detector.L1));
        analysis = Analysis.open(settings);
    }

    private String write(Simulation simulation, Detector detector) {
        Segment span = simulation.settings().span();
        double[] samples = new double[(int) span.seconds() * Window.RATE_HZ];
        simulation.strain(detector).read(span, samples);
        Path file = folder.resolve(detector + ".hdf5");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            WritableDataset series = hdf.putDataset(
                    detector + ":STRAIN",
                    samples,
                    DatasetCreationOptions.builder()
                            .chunkDimensions(2048)
                            .deflate(4)
                            .build());
            series.putAttribute("x0", (double) span.start());
            series.putAttribute("dx", 1.0 / Window.RATE_HZ);
        }
        return file.toString();
    }

    /** The folder of other people's models. */
    static Path shared() {
        return Path.of(System.getProperty("madgrav.shared", "../shared"));
    }

    PaperFrontEnd frontEnd() {
        return ((PaperFrontEnd) analysis.method().frontEnd()).andSpecialists();
    }

    /** A full batch that has been through every step. */
    Batch batch() {
        Batch batch = frontEnd().newBatch();
        new BlockReader(frontEnd())
                .read(analysis.observation(), analysis.plan().blocks().get(0))
                .fill(batch, 0);
        frontEnd().newWorker().accept(batch);
        return batch;
    }

    /** Runs the whole scan command, and returns its milliseconds for each window of one detector. */
    double scanMillis(int threads) {
        long start = System.nanoTime();
        new Madgrav(Progress.SILENT).scan(settings.with("threads", threads), false, lines -> {});
        return (System.nanoTime() - start) / 1e6 / (2 * analysis.plan().windows());
    }

    @Override
    public void close() {
        analysis.close();
        AtomicFiles.deleteTree(folder);
    }
}
