package org.madgrav.engine.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.networks.CpuDevice;
import org.madgrav.engine.paper.ranking.Cuts;
import org.madgrav.engine.paper.ranking.LnLambda;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Ranking;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.search.SearchRun;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;
import org.slf4j.LoggerFactory;

/** How the live node scores, cuts and ranks: the search's method, using nothing later than a window's last sample. */
public record CausalMethod(
        Settings settings,
        PaperFrontEnd frontEnd,
        Optional<Spectrum> psdH1,
        Optional<Spectrum> psdL1,
        Selection selection,
        RankingSettings ranking) {

    public static CausalMethod open(Settings given) {
        Profiles choice = Profiles.of(given);
        Settings settings = choice.settings();
        choice.warnings().forEach(LoggerFactory.getLogger(CausalMethod.class)::warn);
        require(settings, "standardise", "model");
        boolean fitted = SearchRun.usesFittedLnLambda(settings);
        if (fitted) {
            require(settings, "ranking.coefficients", "frozen");
        }
        Kernels kernels = Kernels.fastest();
        return new CausalMethod(
                settings,
                choice.frontEnd(new CpuDevice(kernels), kernels),
                settings.path("input.psd-h1").map(SpectrumFiles::read),
                settings.path("input.psd-l1").map(SpectrumFiles::read),
                new Selection(Cuts.from(settings), fitted ? LnLambda.frozen(settings) : Optional.empty(), true),
                RankingSettings.from(settings));
    }

    private static void require(Settings settings, String key, String value) {
        if (!settings.text(key).equals(value)) {
            throw new BadInputException(key, "the live node can only use \"" + value + "\"");
        }
    }

    public NoiseLevels levels() {
        return NoiseLevels.expectedBy(frontEnd);
    }

    /** Strain that has no end, and that is NaN wherever there is none. */
    public Observation observing(StrainSource h1, StrainSource l1) {
        return new Observation(h1, l1, new Plan(h1.segments(), List.of(), List.of()), psdH1, psdL1);
    }

    /** A hash of all that a rank depends on, so that ranks of different meaning are never pooled. */
    public String hash(Observation data) {
        return new Digest()
                .add(Analysis.methodHash(frontEnd, data))
                .add(Json.render(List.of(levels(), selection.cuts(), ranking.minShiftSeconds())))
                .add(selection.lnLambda().map(Json::render).orElse("sigma_net"))
                .hex();
    }

    /** For one thread. */
    public Pairing pairing(StoredWindows shapes) {
        return Pairing.of(frontEnd, shapes);
    }

    /** The background from the slides of these windows. {@code shapes} is asked once for each thread. */
    public Background slide(
            ScoreTable table, Supplier<StoredWindows> shapes, CausalInspector inspector, Workers workers) {
        return new Ranking(ranking, () -> pairing(shapes.get()), inspector.on(table), workers)
                .slidesOf(new Fold(table, selection));
    }

    /**
     * Slides a finished run's stored scores again, with the causal clustering and veto. The run's own background
     * would not do: it counts each chain once, and its veto looks ahead.
     */
    public Background slideAgain(Path runFolder, Observation live, Workers workers) {
        Settings theirs = RunFolder.settingsOf(runFolder);
        try (RunFolder folder = RunFolder.open(runFolder);
                Analysis analysis = Analysis.open(theirs)) {
            ScoredRun run = FinishedRun.open(folder, analysis, workers).scored();
            if (!analysis.methodHash().equals(Analysis.methodHash(frontEnd, live))
                    || !run.levels().equals(levels())) {
                throw new BadInputException(
                        runFolder,
                        "was scored with another model, profile, fixed spectra, front-end settings or standardise");
            }
            CausalInspector inspector = new CausalInspector(this, run.observation(), run::filter, workers);
            return slide(run.table(), run::newShapes, inspector, workers);
        }
    }
}
