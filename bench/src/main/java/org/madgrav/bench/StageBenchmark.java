package org.madgrav.bench;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.madgrav.engine.paper.features.BandSpectrum;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.strain.Detector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Each stage of the front end, for one window of one detector. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(2 * Batch.CAPACITY)
public class StageBenchmark {
    private static final int BLOCK_SECONDS = 256;

    private final Workload workload = new Workload(4 * (BLOCK_SECONDS - 3) + 3);
    private final PaperFrontEnd frontEnd = workload.frontEnd();
    private final BlockReader reader = new BlockReader(frontEnd);
    private final Batch batch = workload.batch();
    private final Consumer<Batch> whitening = frontEnd.steps().get(0).workers().get();
    private final Consumer<Batch> tiling = frontEnd.steps().get(1).workers().get();
    private final Consumer<Batch> networks = frontEnd.steps().get(2).workers().get();
    private final Consumer<Batch> specialists =
            frontEnd.steps().get(3).workers().get();
    private final Coherence coherence = new Coherence(frontEnd.band(), frontEnd.kernels());
    private final float[] unitH1 = unit(Detector.H1);
    private final float[] unitL1 = unit(Detector.L1);
    private int blocksRead;

    private float[] unit(Detector detector) {
        float[] unit = new float[frontEnd.band().length()];
        BandSpectrum.expand(batch.scores(detector).payloads(), 0, unit);
        return unit;
    }

    /** With screening, the Welch estimate and the filter's design. Blocks take turns, so that no cache can help. */
    @Benchmark
    @OperationsPerInvocation(2 * (BLOCK_SECONDS - 3))
    public BlockReader.Loaded reading() {
        return reader.read(
                workload.analysis.observation(),
                workload.analysis.plan().blocks().get(blocksRead++ % 4));
    }

    @Benchmark
    public void whitening() {
        whitening.accept(batch);
    }

    @Benchmark
    public void tiling() {
        tiling.accept(batch);
    }

    @Benchmark
    public void networks() {
        networks.accept(batch);
    }

    @Benchmark
    public void specialists() {
        specialists.accept(batch);
    }

    /** For one pair. */
    @Benchmark
    @OperationsPerInvocation(1)
    @OutputTimeUnit(TimeUnit.MICROSECONDS)
    public float coherence() {
        return coherence.between(unitH1, 1, unitL1, 1);
    }

    @TearDown
    public void close() {
        workload.close();
    }
}
