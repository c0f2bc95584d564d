package org.madgrav.engine.paper;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.paper.frontend.SpecialistStep;
import org.madgrav.engine.paper.gpu.Devices;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.Reconstruction;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.paper.ranking.Calibration;
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.paper.ranking.FarPaperSettings;
import org.madgrav.engine.paper.ranking.KnownCoefficients;
import org.madgrav.engine.paper.ranking.LnLambda;
import org.madgrav.engine.paper.ranking.PairScorer;
import org.madgrav.engine.paper.ranking.PaperSelection;
import org.madgrav.engine.paper.ranking.PaperStatistic;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Scan;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** The published method, on the devices that the settings name. */
record PaperMethod(
        Settings settings,
        PaperSelection selection,
        FarPaperSettings farPaper,
        boolean ranksOnLnLambda,
        boolean crossFits)
        implements Method {
    /** Rates below this cannot fill the tiles. */
    private static final int FULL_BAND_RATE_HZ = 3000;

    private enum Statistic {
        LN_LAMBDA,
        SIGMA_NET
    }

    private enum Coefficients {
        FROZEN,
        CROSS_FIT
    }

    static PaperMethod open(Settings given, Model model) {
        TrainedNetworks networks = PaperModel.networksIn(model);
        // The model's own coefficients override those that we know for its weights.
        Settings settings = KnownCoefficients.addTo(given, networks).withDefaults(model.settings(), model.name());
        FrontEndSettings frontEndSettings = FrontEndSettings.from(settings);
        Cuts cuts = Cuts.from(settings);
        FarPaperSettings farPaper = FarPaperSettings.from(settings);
        boolean onLnLambda = settings.choice("ranking.statistic", Statistic.class) == Statistic.LN_LAMBDA;
        boolean crossFits =
                settings.choice("ranking.coefficients", Coefficients.class) == Coefficients.CROSS_FIT && onLnLambda;
        Optional<LnLambda> frozen = LnLambda.frozen(settings).filter(any -> onLnLambda);
        // The GPUs are opened last, when no setting can still be refused.
        Kernels kernels = Kernels.fastest();
        PaperFrontEnd frontEnd =
                new PaperFrontEnd(frontEndSettings, networks, Devices.open(settings, networks, kernels), kernels);
        PaperSelection selection = new PaperSelection(
                frontEnd, new Pool<>(() -> new PairScorer(frontEnd)), cuts, frozen, farPaper.pairsPerWindow() > 0);
        return new PaperMethod(settings, selection, farPaper, onLnLambda, crossFits);
    }

    /** Whitening lifts an empty band to the level of noise, and what rings there then outshines a merger in its tile. */
    @Override
    public Optional<String> rateWarning(Detector detector, int rateHz) {
        return rateHz >= FULL_BAND_RATE_HZ
                ? Optional.empty()
                : Optional.of(detector + " is sampled at " + rateHz + " Hz, but the paper profile's tiles reach "
                        + Math.round(bandHz().high())
                        + " Hz, so mergers will be lost, even loud ones. Use the default profile"
                        + " (--profile coherent), or strain at 4096 Hz");
    }

    @Override
    public PaperFrontEnd frontEnd() {
        return selection.frontEnd();
    }

    @Override
    public String modelHash() {
        return frontEnd().model().hash();
    }

    @Override
    public void hashFrontEnd(Digest digest) {
        digest.add(frontEnd().settings()).version("front end", PaperFrontEnd.VERSION);
    }

    @Override
    public void hashSlides(Digest digest) {
        digest.add(selection.wantsFarPaper());
    }

    @Override
    public JsonNode cuts() {
        return Json.tree(Map.of("profile", "PAPER")).setAll(Json.tree(selection.cuts()));
    }

    @Override
    public Selection selection(JsonNode coefficients) {
        return selection.with(
                selection.cuts(),
                Optional.ofNullable(Json.value("the stored ln_lambda", coefficients, LnLambda.class)));
    }

    @Override
    public int foldCount() {
        return crossFits ? 2 : 1;
    }

    @Override
    public List<Fold> folds(ScoredRun run, Workers workers, Consumer<String> warnings) {
        if (crossFits) {
            List<LongPredicate> halves = Fold.halves(run.table(workers).gps(), run.plan()::segmentIndexAt);
            Calibration calibration = new Calibration(run, selection, workers);
            return IntStream.range(0, 2)
                    .mapToObj(f -> new Fold(
                            selection.with(selection.cuts(), Optional.of(calibration.fit(halves.get(1 - f), f))),
                            halves.get(f)))
                    .toList();
        }
        String fittedFor = settings.text("ranking.frozen.fitted-for");
        if (ranksOnLnLambda && selection.lnLambda().isEmpty()) {
            warnings.accept(
                    "No ln_lambda coefficients are known for this model, so sigma_net ranks. Use ranking.coefficients=cross-fit, or madgrav calibrate.");
        } else if (ranksOnLnLambda
                && !fittedFor.isEmpty()
                && !fittedFor.equals(KnownCoefficients.key(frontEnd().model(), settings))) {
            warnings.accept(
                    "The ln_lambda coefficients were fitted for another model or value of standardise. The rates still hold, but signals may be lost.");
        }
        return Method.super.folds(run, workers, warnings);
    }

    @Override
    public Ranked withOwnRates(Ranked ranked, List<Fold> folds, ScoredRun run, Workers workers) {
        return farPaper.pairsPerWindow() > 0
                        && !folds.get(0).selection().coefficients().isNull()
                ? PaperStatistic.addTo(
                        ranked,
                        selection.cuts(),
                        farPaper,
                        selection.checks(run.strain(), run.table(workers), workers),
                        run.plan()::segmentIndexAt)
                : ranked;
    }

    @Override
    public Scan scan(boolean everything) {
        Table<Scan.Row> columns = Scan.standardColumns()
                .number("q_h", row -> row.summary(Detector.H1, PaperScores.Q))
                .number("q_l", row -> row.summary(Detector.L1, PaperScores.Q))
                .number("cam_column", row -> PaperScores.camColumn(row.summary(Detector.H1, PaperScores.CAM_COLUMN)));
        if (!everything) {
            return new Scan(frontEnd(), columns);
        }
        return new Scan(
                frontEnd().andSpecialists(),
                columns.number("s_hm", row -> row.summary(Detector.H1, SpecialistStep.HIGH_MASS))
                        .number("s_lm", row -> row.summary(Detector.H1, SpecialistStep.LOW_MASS)));
    }

    @Override
    public Optional<UnaryOperator<float[]>> newReconstruction() {
        return Optional.of(new Reconstruction(frontEnd().model(), frontEnd().kernels())::of);
    }

    @Override
    public String calibrate(ScoredRun run, boolean withCuts, Workers workers) {
        Calibration calibration = new Calibration(run, selection, workers);
        return calibration.coefficientSettings() + (withCuts ? calibration.cutSettings() : "");
    }

    @Override
    public String device() {
        return frontEnd().device().description();
    }

    @Override
    public void close() {
        frontEnd().device().close();
    }

    @Override
    public LoudTransient describe(Detector detector, long gps, float sigma, StoredWindows.Place place) {
        float[][] words = place.scores().summary();
        return new LoudTransient(
                detector,
                (double) gps,
                words[PaperScores.CENTROID_HZ][place.index()],
                words[PaperScores.Q][place.index()],
                Float.NaN,
                sigma);
    }
}
