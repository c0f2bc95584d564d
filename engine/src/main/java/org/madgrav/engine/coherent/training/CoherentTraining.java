package org.madgrav.engine.coherent.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.CoherentSettings;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.chirplets.EventFinder;
import org.madgrav.engine.coherent.chirplets.Stage;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.coherent.ranking.EventRank;
import org.madgrav.engine.coherent.ranking.PairEvents;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.WaveformBank;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.profile.StepCounter;
import org.madgrav.engine.profile.TrainingHost;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.training.Split;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** Trains the coherent profile. Its files are named by a hash of all that they depend on, so a second run resumes the first. */
public final class CoherentTraining implements Profile.Trainer {
    /** Raise it when the same noise and settings give other examples than before. */
    private static final int VERSION = 1;

    private static final int FEWEST_EVENTS = 20;
    private static final double[] CARD_SNRS = {6, 8, 10, 12, 15, 20, 50, 1e4};

    /** One split, scored. */
    private record Scored(Plan plan, List<BlockScores> blocks, List<SignalRow> signals) {}

    /** The features of the slides' events, and how many pairs of windows the slides had. */
    private record Slid(Rows events, double pairs) {}

    private final Settings settings;
    private final BlockSettings blockSettings;
    private final CoherentSettings coherent;
    private final Set<Stage> stages;
    private final List<EventFeature> features;
    private final EventRecipe recipe;
    private final RankFit rankFit;
    private final Trigger trigger;
    private final double floor;
    private final int minShift;
    private final double slideYears;

    /** Checks the settings now, so that a mistake does not surface after hours. */
    public CoherentTraining(Settings settings) {
        this.settings = settings;
        stages = Edition.of(settings) == Edition.FIRST ? Set.of() : Stage.ALL;
        blockSettings = BlockSettings.from(settings);
        coherent = CoherentSettings.from(settings, stages);
        features = EventFeature.of(coherent);
        recipe = EventRecipe.from(settings);
        rankFit = RankFit.from(settings);
        trigger = Trigger.from(settings, "coherent.sigma-net");
        floor = settings.number("coherent.min-ln-lambda");
        minShift = RankingSettings.from(settings).minShiftSeconds();
        slideYears = settings.number(EventRecipe.KEY + "slide-years", 1e-6, 1e4);
        Boosting.requireLibrary();
    }

    @Override
    public Model addTo(Model base, TrainingHost host) {
        NoiseSource source = settings.flag(EventRecipe.KEY + "realistic-noise")
                ? host.noise().realistic()
                : host.noise();
        Workers workers = host.workers();
        // The noise levels are among what is being learnt, and no step reads them.
        Standardisation unknown = new Standardisation(0, 1);
        TraceFrontEnd frontEnd = new TraceFrontEnd(blockSettings, coherent, new NoiseLevels(unknown, unknown));
        ScoreStore store = new ScoreStore(
                host.work()
                        .resolve("events-"
                                + key(
                                        source.identity(),
                                        frontEndFields(),
                                        coherent,
                                        recipe,
                                        features.stream()
                                                .map(EventFeature::name)
                                                .toList(),
                                        InjectionSource.waveformSettings(settings))),
                frontEnd.layout());

        Scored training = score(source, Split.TRAINING, frontEnd, store, workers);
        NoiseLevels levels = NoiseLevels.robust(training.blocks);
        Standardisation noise = new Standardisation(
                (levels.h1().mean() + levels.l1().mean()) / 2,
                (levels.h1().spread() + levels.l1().spread()) / 2);
        EventRank rank = fit(slide(training, noise, store, workers), training.signals, noise, host.counter());

        Scored validation = score(source, Split.VALIDATION, frontEnd, store, workers);
        ModelCard card = new ModelCard(
                "Trained by madgrav train.",
                source.description(),
                ModelCard.recipe(settings.render(
                        key -> key.matches("training\\.(seed|(blocks|recorded|simulated|coherent)\\..*)"))),
                efficiency(rank, noise, validation.signals, slide(validation, noise, store, workers)));
        return CoherentModel.of(card, noise, stages, rank)
                .addTo(base)
                .withSettings(settings.render(key -> key.startsWith("coherent.")));
    }

    private Scored score(NoiseSource source, Split split, TraceFrontEnd frontEnd, ScoreStore store, Workers workers) {
        Map<Population, WaveformBank> banks = InjectionSource.banks(settings);
        Pool<BlockExamples> makers = new Pool<>(() -> new BlockExamples(recipe, source, banks, frontEnd));
        List<Block> blocks = source.blocks(split);
        List<Rows> signals = workers.map(Spelling.of(split) + " events", blocks, block -> {
            Path file = store.folder().resolve("signals-" + key(block) + ".safetensors");
            return store.find(block)
                    .flatMap(any -> Rows.read(file))
                    .orElseGet(
                            () -> makers.with(maker -> maker.make(block, store)).storeIn(file));
        });
        List<BlockScores> scores = workers.map("loading", blocks, block -> store.summaries(block));
        if (scores.stream().allMatch(block -> block.gps().length == 0)) {
            throw new BadInputException("the noise for " + Spelling.of(split), "has no usable window");
        }
        return new Scored(
                new Plan(blocks.stream().map(Block::span).toList(), blocks, List.of()),
                scores,
                signals.stream().flatMap(Rows::stream).map(SignalRow::of).toList());
    }

    private Slid slide(Scored scored, Standardisation noise, ScoreStore store, Workers workers) {
        ScoreTable table = ScoreTable.of(scored.blocks, new NoiseLevels(noise, noise));
        int slides = SlideBlock.slidesFor(table.size(), slideYears * Poisson.YEAR_SECONDS, minShift);
        Path folder = store.folder().resolve("slides-" + key(scored.plan.blocks(), noise, trigger));
        Pool<PairEvents> finders = new Pool<>(
                () -> new PairEvents(ChirpletGrid.of(coherent), Kernels.fastest(), store.newWindows(scored.plan)));
        List<Rows> parts = workers.map(
                "slid events",
                SlideBlock.background(table.size(), slides, minShift),
                block -> Rows.stored(
                        folder.resolve(key(block) + ".safetensors"),
                        () -> finders.with(finder -> events(finder, table, block))));
        return new Slid(Rows.joined(features.size(), parts), (double) slides * table.size());
    }

    private Rows events(PairEvents finder, ScoreTable table, SlideBlock block) {
        List<float[]> rows = new ArrayList<>();
        finder.scan(
                table,
                trigger,
                block,
                EventFinder.Screen.NONE,
                (slide, h, l, events) -> events.forEach(event -> rows.add(EventFeature.row(features, event))));
        return Rows.of(features.size(), rows);
    }

    private EventRank fit(Slid slid, List<SignalRow> injected, Standardisation noise, StepCounter counter) {
        List<SignalRow> triggered = injected.stream()
                .filter(row -> row.ifTriggered(trigger, noise).isPresent())
                .toList();
        if (Math.min(slid.events.count(), triggered.size()) < FEWEST_EVENTS) {
            throw new BadInputException(
                    "the noise for training",
                    "gives only " + slid.events.count() + " slid events and " + triggered.size()
                            + " of signals; the trees need " + FEWEST_EVENTS + " of each, so use more data");
        }
        List<EventRank> fitted = new ArrayList<>();
        counter.count(
                "trees",
                rankFit.steps(features),
                step -> fitted.add(rankFit.fit(features, slid.events, slid.pairs, triggered, step)));
        return fitted.get(0);
    }

    private List<ModelCard.Efficiency> efficiency(
            EventRank rank, Standardisation noise, List<SignalRow> signals, Slid slid) {
        Predicate<float[]> passes = row -> rank.of(row) >= floor;
        double noiseShare = slid.events.stream().filter(passes).count() / Math.max(1, slid.pairs);
        List<ModelCard.Efficiency> rows = new ArrayList<>();
        for (int bin = 1; bin < CARD_SNRS.length; bin++) {
            double low = Math.max(recipe.snr().low(), CARD_SNRS[bin - 1]);
            double high = Math.min(recipe.snr().high(), CARD_SNRS[bin]);
            List<SignalRow> members = signals.stream()
                    .filter(row -> row.snr() >= low && row.snr() < high)
                    .toList();
            long passed = members.stream()
                    .flatMap(row -> row.ifTriggered(trigger, noise).stream())
                    .filter(passes)
                    .count();
            if (!members.isEmpty()) {
                rows.add(new ModelCard.Efficiency(low, high, members.size(), (int) passed, noiseShare));
            }
        }
        return rows;
    }

    /** Format 1 names the examples by the paper's front-end settings too, although only some of them are read. */
    private Fields frontEndFields() {
        return new Fields("FrontEndSettings")
                .with("screening", blockSettings.screening())
                .with("whitening", WhiteningSettings.from(settings))
                .with("tile", TileSettings.from(settings))
                .with("coherenceBandHz", settings.range("coherence.band-hz", 1, 2000))
                .with("maxLagSamples", settings.integer("coherence.max-lag-samples", 0, 1024))
                .with("centroidBandHz", settings.range("centroid.band-hz", 1, 2000));
    }

    private static String key(Object... parts) {
        return new Digest()
                .add(List.of(parts))
                .version("training events", VERSION)
                .version("front end", TraceFrontEnd.VERSION)
                .key();
    }
}
