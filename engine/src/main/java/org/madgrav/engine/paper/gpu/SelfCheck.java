package org.madgrav.engine.paper.gpu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.networks.CpuDevice;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.paper.networks.TileScorer;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.kernels.Kernels;

/** A few made-up tiles, crops and spectra, the CPU's results for them, and how near a GPU comes to those. */
final class SelfCheck {
    /** The number is odd, so that each tile turns up at many different places in a batch. */
    static final int TILES = 3;

    private static final int SPECTRA = 4;
    private static final int REPEATED_FROM_ROW = 200;

    private record ScoredCrops(Specialist which, float[][] h1, float[][] l1, float score) {}

    private final float[][] tiles = new float[TILES][];
    private final TileScorer.Scores expected =
            new TileScorer.Scores(new float[TILES], new float[TILES], new int[TILES]);
    private final List<ScoredCrops> crops = new ArrayList<>();
    private final PeakScreen.Pairs pairs;
    private final float[] peaks = new float[SPECTRA * SPECTRA];
    private final double noiseDeviation;

    SelfCheck(TrainedNetworks model, FrontEndSettings settings, Kernels kernels) {
        Random random = new Random(1);
        Networks cpu = new CpuDevice(kernels).open(model);
        noiseDeviation = Math.min(model.noiseH1().spread(), model.noiseL1().spread());
        Arrays.setAll(tiles, i -> chirp(Tile.ROWS, Tile.COLUMNS, 0.3 + 0.2 * i, random));
        // A real tile repeats its last Q row up to the top, where rounding must not decide the pooling's ties.
        for (int i = REPEATED_FROM_ROW * Tile.COLUMNS; i < Tile.PIXELS; i++) {
            tiles[0][i] = tiles[0][i - Tile.COLUMNS];
        }
        cpu.reconstruct(tiles, TILES, expected.errors());
        cpu.classify(tiles, TILES, expected.logits(), expected.camColumns());

        for (Specialist which : Specialist.values()) {
            int rows = TileSettings.cropRows(which.bandHz(settings.tile()));
            float[][] h1 = {chirp(rows, Tile.CROP_COLUMNS, 0.5, random)};
            float[][] l1 = {chirp(rows, Tile.CROP_COLUMNS, 0.55, random)};
            float[] score = new float[1];
            cpu.judge(which, h1, l1, 1, score);
            crops.add(new ScoredCrops(which, h1, l1, score[0]));
        }

        CoherenceBand band = new CoherenceBand(settings.coherenceBandHz(), settings.maxLagSamples());
        List<float[]> spectra = IntStream.range(0, SPECTRA)
                .mapToObj(i -> unitSpectrum(band.length(), random))
                .toList();
        pairs = new PeakScreen.Pairs(
                spectra,
                IntStream.range(0, peaks.length).map(i -> i / SPECTRA).toArray(),
                IntStream.range(0, peaks.length).map(i -> i % SPECTRA).toArray());
        Coherence coherence = new Coherence(band, kernels);
        for (int i = 0; i < peaks.length; i++) {
            peaks[i] = coherence.between(spectra.get(pairs.h1()[i]), 1, spectra.get(pairs.l1()[i]), 1);
        }
    }

    /** A rising track that ends at a fraction of the width, over ripples and grain. The grain keeps pooling from ties. */
    private static float[] chirp(int rows, int columns, double end, Random random) {
        float[] picture = new float[rows * columns];
        for (int i = 0; i < picture.length; i++) {
            double height = Math.floor((double) i / columns) / rows;
            double time = (double) (i % columns) / columns;
            double offTrack = (time - end + 0.2 * Math.exp(-12 * height)) / 0.02;
            double ripple = Math.sin(40 * height + 9 * time) * Math.sin(31 * time * (1 + 3 * height));
            picture[i] = (float) (0.7 * Math.exp(-offTrack * offTrack - 3 * height)
                    + 0.25 * ripple * ripple
                    + 0.05 * random.nextDouble());
        }
        return picture;
    }

    private static float[] unitSpectrum(int length, Random random) {
        double[] values = random.doubles(length, -1, 1).toArray();
        double norm = Math.sqrt(Arrays.stream(values).map(x -> x * x).sum());
        float[] unit = new float[length];
        for (int i = 0; i < length; i++) {
            unit[i] = (float) (values[i] / norm);
        }
        return unit;
    }

    /** Starts a batch of each size before it waits for any. */
    Agreement run(CudaDevice gpu, int... batchSizes) {
        List<Supplier<TileScorer.Scores>> batches = IntStream.range(0, batchSizes.length)
                .mapToObj(b -> gpu.start(IntStream.range(0, batchSizes[b])
                        .mapToObj(i -> tiles[(b + i) % TILES])
                        .toList()))
                .toList();
        double sigma = 0;
        double g = 0;
        int columns = 0;
        for (int b = 0; b < batchSizes.length; b++) {
            TileScorer.Scores scores = batches.get(b).get();
            for (int i = 0; i < batchSizes[b]; i++) {
                int tile = (b + i) % TILES;
                sigma = Math.max(sigma, Math.abs(scores.errors()[i] - expected.errors()[tile]) / noiseDeviation);
                g = Math.max(g, Math.abs(scores.logits()[i] - expected.logits()[tile]));
                columns = Math.max(columns, Math.abs(scores.camColumns()[i] - expected.camColumns()[tile]));
            }
        }
        return new Agreement(sigma, g, columns, specialistDifference(gpu), peakDifference(gpu));
    }

    private double specialistDifference(CudaDevice gpu) {
        double largest = 0;
        for (ScoredCrops pair : crops) {
            float[] score = new float[1];
            gpu.judge(pair.which, pair.h1, pair.l1, 1, score);
            // A score near 0 would hide any error, so a small one is compared relative to its size.
            largest = Math.max(largest, Math.abs(score[0] - pair.score) / Math.max(pair.score, 1e-30));
        }
        return largest;
    }

    private double peakDifference(CudaDevice gpu) {
        float[] found = gpu.peaks(pairs);
        return IntStream.range(0, peaks.length)
                .mapToDouble(i -> Math.abs(found[i] - peaks[i]))
                .max()
                .orElseThrow();
    }
}
