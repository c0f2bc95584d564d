package org.madgrav.bench;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.paper.backprop.Adam;
import org.madgrav.engine.paper.backprop.BatchPass;
import org.madgrav.engine.paper.backprop.Loss;
import org.madgrav.engine.paper.backprop.Network;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A whole training step on one core, for each tile: forward, backward and Adam. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(TrainingBenchmark.BATCH)
public class TrainingBenchmark {
    static final int BATCH = 16;

    private final Network autoencoder = Network.autoencoder(Tile.ROWS, Tile.COLUMNS, 0, 0.2, 1, Kernels.fastest());
    private final Network classifier = Network.classifier(Tile.ROWS, Tile.COLUMNS, 1, 0.3, 0, 1, Kernels.fastest());
    private final Adam autoencoderAdam = new Adam(autoencoder.parameters(), 1e-5);
    private final Adam classifierAdam = new Adam(classifier.parameters(), 1e-5);
    private final float[][][] tiles = randomTiles();
    private long steps;

    private static float[][][] randomTiles() {
        Random random = new Random(1);
        float[][][] tiles = new float[BATCH][1][Tile.PIXELS];
        for (int i = 0; i < BATCH * Tile.PIXELS; i++) {
            tiles[i / Tile.PIXELS][0][i % Tile.PIXELS] = random.nextFloat();
        }
        return tiles;
    }

    @Benchmark
    public void autoencoder() {
        BatchPass pass = forward(autoencoder);
        pass.backward(Loss.mean(pass.results()).derivatives());
        autoencoderAdam.step(++steps, 1e-3);
    }

    @Benchmark
    public void glitchArmSeed() {
        BatchPass pass = forward(classifier);
        pass.backward(Loss.crossEntropy(pass.results(), BATCH / 2).derivatives());
        classifierAdam.step(++steps, 1e-3);
    }

    private BatchPass forward(Network network) {
        return network.forward(BATCH, sample -> tiles[sample], new Draws(1, "dropout", steps), Workers.inline());
    }
}
