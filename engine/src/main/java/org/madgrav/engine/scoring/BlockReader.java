package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.kernels.Kernels;

/** Reads and screens a block, and designs its whitening filters. Owns the buffers, so it holds one block at a time. */
public final class BlockReader {
    /** A block that is ready to be scored. Valid until its reader reads another. */
    public record Loaded(RawStrain h1, RawStrain l1, BlockScores scores) {
        /** Puts every window through a front end's worker, on the calling thread. */
        public BlockScores score(Batch batch, Consumer<Batch> worker) {
            for (int first = 0; first < scores.gps().length; first += Batch.CAPACITY) {
                fill(batch, first);
                worker.accept(batch);
                scores.take(batch, first);
            }
            return scores;
        }

        /** Fills a batch with the windows from number {@code first}. */
        public void fill(Batch batch, int first) {
            batch.clear();
            for (int i = first; i < Math.min(scores.gps().length, first + Batch.CAPACITY); i++) {
                batch.add(h1, scores.gps()[i], l1, scores.gps()[i]);
            }
        }
    }

    /** Raise it when the same files and settings give other samples, spectra or screening than before. */
    public static final int VERSION = 1;

    private final FrontEnd frontEnd;

    private final Welch welch;
    private double[] samplesH1;
    private double[] samplesL1;

    public BlockReader(FrontEnd frontEnd) {
        this.frontEnd = frontEnd;

        welch = new Welch(Kernels.fastest());
        samplesH1 = new double[frontEnd.blocks().seconds() * Window.RATE_HZ];
        samplesL1 = new double[samplesH1.length];
    }

    /** This reader, for one observation's blocks. */
    public Function<Block, Loaded> of(Observation observation) {
        return block -> read(observation, block);
    }

    public Loaded read(Observation observation, Block block) {
        Segment span = block.span();
        if (samplesH1.length < span.seconds() * Window.RATE_HZ) {
            samplesH1 = new double[(int) span.seconds() * Window.RATE_HZ];
            samplesL1 = new double[samplesH1.length];
        }
        Screening screening = frontEnd.blocks().screening();
        observation.h1().read(span, samplesH1);
        observation.l1().read(span, samplesL1);
        Screening.Flaw[] flawsH1 = screening.flaws(samplesH1, (int) span.seconds());
        Screening.Flaw[] flawsL1 = screening.flaws(samplesL1, (int) span.seconds());
        List<Skipped> skipped = new ArrayList<>(Screening.describe(flawsH1, span.start(), observation.h1()));
        skipped.addAll(Screening.describe(flawsL1, span.start(), observation.l1()));

        int[] starts = Screening.usableStarts(flawsH1, flawsL1);
        long[] gps = Arrays.stream(starts)
                .mapToLong(start -> block.firstGps() + start)
                .toArray();
        float[] asdH1 = asd(observation.fixedAsd(Detector.H1), samplesH1, starts);
        float[] asdL1 = asd(observation.fixedAsd(Detector.L1), samplesL1, starts);

        return new Loaded(
                new RawStrain(samplesH1, span.start(), frontEnd.filter(asdH1)),
                new RawStrain(samplesL1, span.start(), frontEnd.filter(asdL1)),
                BlockScores.blank(block, gps, asdH1, asdL1, frontEnd.layout(), List.copyOf(skipped)));
    }

    private float[] asd(Optional<float[]> fixed, double[] samples, int[] starts) {
        return starts.length == 0 ? new float[Window.BINS] : fixed.orElseGet(() -> welch.asd(samples, starts));
    }
}
