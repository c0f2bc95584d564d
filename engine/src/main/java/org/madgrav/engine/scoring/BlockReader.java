package org.madgrav.engine.scoring;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;

/** Reads, screens and mends a block, and designs its whitening filters. Owns the buffers, so it holds one block at a time. */
public final class BlockReader {
    /** A block that is ready to be scored. Valid until its reader reads another. */
    public record Loaded(RawStrain h1, RawStrain l1, Mending mendingH1, Mending mendingL1, BlockScores scores) {
        /** Strain that needed no mending. */
        public Loaded(RawStrain h1, RawStrain l1, BlockScores scores) {
            this(h1, l1, Mending.NONE, Mending.NONE, scores);
        }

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
                long gps = scores.gps()[i];
                batch.add(mendingH1.copyIfMended(h1, gps), gps, mendingL1.copyIfMended(l1, gps), gps);
            }
        }
    }

    /** Raise it when the same files and settings give other samples, spectra or screening than before. */
    public static final int VERSION = 1;

    private final FrontEnd frontEnd;

    private final Mender mender;
    private double[] samplesH1;
    private double[] samplesL1;

    public BlockReader(FrontEnd frontEnd) {
        this.frontEnd = frontEnd;

        mender = new Mender(frontEnd);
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
        observation.h1().read(span, samplesH1);
        observation.l1().read(span, samplesL1);
        Mender.Mended h1 = mender.mend(observation, Detector.H1, span, samplesH1);
        Mender.Mended l1 = mender.mend(observation, Detector.L1, span, samplesL1);
        long[] gps = LongStream.range(block.firstGps(), block.firstGps() + block.windows())
                .filter(time -> h1.isUsable(time) && l1.isUsable(time))
                .toArray();
        return new Loaded(
                new RawStrain(samplesH1, span.start(), frontEnd.filter(h1.asd())),
                new RawStrain(samplesL1, span.start(), frontEnd.filter(l1.asd())),
                h1.mending(),
                l1.mending(),
                BlockScores.blank(block, gps, h1.asd(), l1.asd(), frontEnd.layout(), both(h1.skipped(), l1.skipped()))
                        .with(both(h1.repairs(), l1.repairs())));
    }

    private static <T> List<T> both(List<T> h1, List<T> l1) {
        return Stream.concat(h1.stream(), l1.stream()).toList();
    }
}
