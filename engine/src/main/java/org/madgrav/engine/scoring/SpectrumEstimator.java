package org.madgrav.engine.scoring;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** The Welch ASD of any span of one detector, leaving out flawed seconds. Serves one thread. */
public final class SpectrumEstimator {
    /** About 4000 periodograms, as in the paper. */
    private static final int REFERENCE_BLOCKS = 32;

    private final Screening screening;
    private final Welch welch;
    private double[] samples = new double[0];

    public SpectrumEstimator(Screening screening, Kernels kernels) {
        this.screening = screening;
        welch = new Welch(kernels);
    }

    /** At 0.25 Hz steps. Empty if the span has no 4 s of good data. */
    public Optional<float[]> asd(StrainSource source, Segment span) {
        int[] starts = Screening.usableStarts(read(source, span), (int) span.seconds());
        return starts.length == 0 ? Optional.empty() : Optional.of(welch.asd(samples, starts));
    }

    /** The same, but if the noise level changes in the span, that of the level at its end. */
    public Optional<float[]> latestAsd(StrainSource source, Segment span) {
        BitSet holes = read(source, span);
        return LevelSpectra.of(welch, samples, (int) span.seconds(), holes, List.of()).stream()
                .reduce((earlier, later) -> later)
                .map(LevelSpectra.Level::asd);
    }

    /** Returns the holes. */
    private BitSet read(StrainSource source, Segment span) {
        int seconds = (int) span.seconds();
        if (samples.length < seconds * Window.RATE_HZ) {
            samples = new double[seconds * Window.RATE_HZ];
        }
        source.read(span, samples);
        return screening.flaws(samples, seconds).holes();
    }

    /** A run's typical spectrum: at each frequency, the median over blocks spread evenly through it. */
    public static Spectrum reference(StrainSource source, Plan plan, Screening screening, Workers workers) {
        int count = Math.min(REFERENCE_BLOCKS, plan.blocks().size());
        List<Block> blocks = IntStream.range(0, count)
                .mapToObj(
                        i -> plan.blocks().get((int) ((i + 0.5) * plan.blocks().size() / count)))
                .toList();
        Pool<SpectrumEstimator> estimators = new Pool<>(() -> new SpectrumEstimator(screening, Kernels.fastest()));
        List<float[]> asds = workers
                .map("spectra", blocks, block -> estimators.with(estimator -> estimator.asd(source, block.span())))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        if (asds.isEmpty()) {
            throw new BadInputException(
                    source.describe(blocks.get(0).span().start()), "no good data from which to estimate a spectrum");
        }
        double[] frequenciesHz = IntStream.range(1, Window.BINS)
                .mapToDouble(k -> (double) k / Window.SECONDS)
                .toArray();
        double[] median = IntStream.range(1, Window.BINS)
                .mapToDouble(k -> Math.max(
                        Float.MIN_VALUE,
                        new Median()
                                .evaluate(
                                        asds.stream().mapToDouble(asd -> asd[k]).toArray())))
                .toArray();
        return new Spectrum(frequenciesHz, median);
    }
}
