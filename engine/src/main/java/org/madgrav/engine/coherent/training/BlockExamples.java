package org.madgrav.engine.coherent.training;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.CoherentSettings;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Merger;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.WaveformBank;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.kernels.Kernels;

/** Scores a block of noise as a search would, and then injections into it. Serves one thread. */
final class BlockExamples {
    /** An event is an injection's if it lies from this long before the peak to a third as long after. */
    private static final double MATCH_SECONDS = 0.3;

    private static final List<Population> BURSTS = List.of(Population.SINE_GAUSSIAN, Population.WHITE_NOISE_BURST);
    /** A lone signal is drawn for both detectors, so it must be that much louder to be as loud in one. */
    private static final double LONE_GAIN = Math.sqrt(2);

    /** A user's bank may have no merger that heavy. */
    private static final int HEAVY_TRIES = 20;

    private final EventRecipe recipe;
    private final NoiseSource noise;
    private final CoherentSettings settings;
    private final Injector injector;
    private final BlockReader reader;
    private final Batch batch;
    private final Consumer<Batch> worker;
    private final EventFinder finder;
    private final double[][] window = new double[2][Window.SAMPLES];

    BlockExamples(EventRecipe recipe, NoiseSource noise, Map<Population, WaveformBank> banks, TraceFrontEnd frontEnd) {
        this.recipe = recipe;
        this.noise = noise;
        settings = frontEnd.settings();
        // Far from the seeds of sensitivity campaigns, which would otherwise test a model on its own training set.
        injector = new Injector(Long.MIN_VALUE / 2 + recipe.seed(), banks);
        reader = new BlockReader(frontEnd);
        batch = frontEnd.newBatch();
        worker = frontEnd.newWorker();
        finder = new EventFinder(ChirpletGrid.of(frontEnd.settings()), Kernels.fastest());
    }

    /** Stores the noise's scores, and returns a {@link SignalRow} for each injection. */
    Rows make(Block block, ScoreStore store) {
        NoiseSource.Stretch h1 = noise.stretch(block, Detector.H1);
        NoiseSource.Stretch l1 = noise.stretch(block, Detector.L1);
        BlockReader.Loaded loaded = reader.read(
                new Observation(
                        h1.strain(),
                        l1.strain(),
                        new Plan(List.of(block.span()), List.of(block), List.of()),
                        h1.fixedAsd().map(Spectrum::ofWindowBins),
                        l1.fixedAsd().map(Spectrum::ofWindowBins)),
                block);
        long[] times = loaded.scores().gps();
        int features = EventFeature.of(settings).size();
        Source source = new Source(loaded);
        for (Detector detector : Detector.values()) {
            for (long gps : times) {
                source.addLone(detector, gps, BURSTS, recipe.loneBurstsPerHour());
                source.addLone(detector, gps, Population.MERGERS, recipe.loneMergersPerHour());
                source.addLoneHeavy(detector, gps);
            }
        }
        store.write(loaded.score(batch, worker));
        return Rows.of(
                SignalRow.width(features),
                IntStream.range(0, (int) Math.ceil(recipe.signalsPerWindow() * times.length))
                        .mapToObj(i -> source.inject(times[source.draws.below(times.length)])
                                .asRow(features))
                        .toList());
    }

    /** Draws a block's signals, each with an index of its own. */
    private final class Source {
        final BlockReader.Loaded loaded;
        final Segment span;
        final Draws draws;
        final Spectrum spectrumH1;
        final Spectrum spectrumL1;
        long index;

        Source(BlockReader.Loaded loaded) {
            this.loaded = loaded;
            span = loaded.scores().block().span();
            draws = new Draws(recipe.seed(), "training events", span.start());
            spectrumH1 = Spectrum.ofWindowBins(loaded.scores().asdH1());
            spectrumL1 = Spectrum.ofWindowBins(loaded.scores().asdL1());
            index = span.start() << 20;
        }

        void addLone(Detector detector, long gps, List<Population> kinds, double perHour) {
            if (draws.uniform(0, 3600) < perHour) {
                injector.draw(index++, draws.oneOf(kinds), LONE_GAIN * recipe.drawSnr(draws), spectrumH1, spectrumL1)
                        .addTo(detector, raw(detector).samples(), span, gps, draws.uniform(0, 1));
            }
        }

        /** Real detectors have more kinds of low-frequency glitch than the simulator, and some of them look like this. */
        void addLoneHeavy(Detector detector, long gps) {
            if (recipe.loneHeavyPerHour() > 0 && draws.uniform(0, 3600) < recipe.loneHeavyPerHour()) {
                double snr = LONE_GAIN * recipe.drawSnr(draws);
                Stream.generate(() -> injector.draw(index++, Population.ULTRAMASSIVE, snr, spectrumH1, spectrumL1))
                        .limit(HEAVY_TRIES)
                        .filter(one -> one.parameters()
                                .merger()
                                .filter(merger -> merger.totalMass() > EventRecipe.HEAVY_FROM_MASS)
                                .isPresent())
                        .findFirst()
                        .ifPresent(one -> one.addTo(detector, raw(detector).samples(), span, gps, draws.uniform(0, 1)));
            }
        }

        SignalRow inject(long gps) {
            Population population = recipe.drawPopulation(draws);
            // Among the signals of one SNR, those that are overhead and face on come from the largest volume.
            while (recipe.byVolume() && draws.uniform(0, 1) > injector.relativeVolume(index, population)) {
                index++;
            }
            Injection injection = injector.draw(index++, population, recipe.drawSnr(draws), spectrumH1, spectrumL1);
            // A merger's chirplet is centred before its peak, so one that peaks earlier belongs to the window before.
            double offset = draws.uniform(-0.45, 0.5);
            batch.clear();
            batch.add(with(injection, Detector.H1, gps, offset), gps, with(injection, Detector.L1, gps, offset), gps);
            worker.accept(batch);
            DetectorScores h1 = batch.scores(Detector.H1);
            DetectorScores l1 = batch.scores(Detector.L1);
            return new SignalRow(
                    (float) injection.parameters().networkSnr(),
                    injection
                            .parameters()
                            .merger()
                            .map(Merger::totalMass)
                            .orElse(0.0)
                            .floatValue(),
                    h1.loudness()[0],
                    l1.loudness()[0],
                    finder.between(trace(h1), trace(l1)).stream()
                            .filter(event -> {
                                double early = offset - event.burst().offsetSeconds();
                                return early < MATCH_SECONDS && early > -MATCH_SECONDS / 3;
                            })
                            .max(Comparator.comparingDouble(Event::energy))
                            .map(event -> EventFeature.row(EventFeature.of(settings), event)));
        }

        private RawStrain with(Injection injection, Detector detector, long gps, double offset) {
            RawStrain quiet = raw(detector);
            double[] samples = detector.pick(window[0], window[1]);
            System.arraycopy(quiet.samples(), quiet.firstSampleOf(gps), samples, 0, Window.SAMPLES);
            injection.addTo(detector, samples, Window.around(gps), gps, offset);
            return new RawStrain(samples, Window.around(gps).start(), quiet.filter());
        }

        private RawStrain raw(Detector detector) {
            return detector.pick(loaded.h1(), loaded.l1());
        }
    }

    private Trace trace(DetectorScores first) {
        return TraceFrontEnd.unpack(new StoredWindows.Place(first, 0), new Trace(settings));
    }
}
