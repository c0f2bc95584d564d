package org.madgrav.engine.live;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.madgrav.engine.coincidence.Chunk;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.ranking.Background;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.StratumSlides;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.scoring.ChunkBuffer;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.work.Workers;
import org.slf4j.LoggerFactory;

/** How the live node scores, cuts and ranks: the search's method, using nothing later than a window's last sample. */
public record CausalMethod(Method method, Optional<Spectrum> psdH1, Optional<Spectrum> psdL1, RankingSettings ranking) {
    public static CausalMethod open(Settings given) {
        Profiles.Choice choice = Profiles.choose(given.with("device", "cpu"));
        Consumer<String> warnings = LoggerFactory.getLogger(CausalMethod.class)::warn;
        choice.warnings().forEach(warnings);
        Method method = choice.open();
        Settings settings = method.settings();
        if (!settings.text("standardise").equals("model")) {
            throw new BadInputException("standardise", "the live node can only use \"model\"");
        }
        if (method.foldCount() > 1) {
            throw new BadInputException("ranking.coefficients", "the live node can only use \"frozen\"");
        }
        // Read now, so that a bad value is refused at the start.
        method.leastTransient(method.frontEnd().noise().h1());
        return new CausalMethod(
                method,
                StrainInput.fixedSpectrum(settings, Detector.H1, method.bandHz(), warnings),
                StrainInput.fixedSpectrum(settings, Detector.L1, method.bandHz(), warnings),
                RankingSettings.from(settings));
    }

    public FrontEnd frontEnd() {
        return method.frontEnd();
    }

    public Selection selection() {
        return method.selection();
    }

    /** Strain that has no end, and that is NaN wherever there is none. */
    public Observation observing(StrainSource h1, StrainSource l1) {
        return new Observation(h1, l1, new Plan(h1.segments(), List.of(), List.of()), psdH1, psdL1);
    }

    public ScoredStrain scored(Observation data, ScoredStrain.Filters filters, ScoredStrain.Mendings mendings) {
        return new ScoredStrain(data, frontEnd().noise(), filters, mendings, true, Optional.empty());
    }

    /** A hash of all that a rank depends on, so that ranks of different meaning are never pooled. */
    public String hash(Observation data) {
        JsonNode coefficients = selection().coefficients();
        return new Digest()
                .add(Analysis.methodHash(method, data))
                .add(Json.render(List.of(frontEnd().noise(), method.cuts(), ranking.minShiftSeconds())))
                .add(coefficients.isNull() ? "sigma_net" : Json.render(coefficients))
                .hex();
    }

    /** The background from the slides of one stretch's windows. {@code windows} is asked once for each thread. */
    Background slide(ScoreTable table, Supplier<StoredWindows> windows, ScoredStrain strain, Workers workers) {
        int slides = ranking.slides().slidesFor(new long[] {table.size()}, ranking.years() * Poisson.YEAR_SECONDS);
        return slide(table, slides, table.size(), windows, strain, workers).background();
    }

    private SlidFold slide(
            ScoreTable table,
            int slides,
            long allWindows,
            Supplier<StoredWindows> windows,
            ScoredStrain strain,
            Workers workers) {
        var sampling =
                new SlidFold.Sampling(ranking, selection(), selection().vetoes(strain, table, workers), allWindows);
        return StratumSlides.slide(
                table, slides, () -> selection().newPairing(windows.get(), true), List.of(), sampling, workers);
    }

    /**
     * Slides a finished run's stored scores again, with the causal clustering and veto. The run's own background would
     * not do: it counts each chain once, and its veto looks ahead.
     */
    public Background slideAgain(Path runFolder, Observation live, Workers workers) {
        Settings theirs = RunFolder.settingsOf(runFolder);
        try (RunFolder folder = RunFolder.open(runFolder);
                Analysis analysis = Analysis.open(theirs)) {
            ScoredRun run = FinishedRun.open(folder, analysis, workers).scored();
            if (!analysis.methodHash().equals(Analysis.methodHash(method, live))
                    || !run.strain().levels().equals(frontEnd().noise())) {
                throw new BadInputException(
                        runFolder,
                        "was scored with another model, profile, fixed spectra, front-end settings or standardise");
            }
            if (!analysis.settings().flag("slides.keep-traces")) {
                throw new BadInputException(
                        runFolder, "was searched with slides.keep-traces = false, so it cannot be slid again");
            }
            ScoredStrain strain = scored(
                    run.strain().data(), run.strain().filters(), run.strain().mendings());
            Plan plan = strain.data().plan();
            List<Chunk> chunks = Chunk.cut(plan.blocks(), ranking.slides());
            int slides = ranking.slides()
                    .slidesFor(
                            chunks.stream().mapToLong(Chunk::windows).toArray(),
                            ranking.years() * Poisson.YEAR_SECONDS);
            ChunkBuffer buffer = new ChunkBuffer();
            return SlidFold.joined(chunks.stream()
                            .map(chunk -> {
                                ChunkBuffer.Loaded loaded =
                                        buffer.load(run.source().store(), chunk.blocks());
                                return slide(
                                        ScoreTable.of(loaded.blocks(), strain.levels()),
                                        slides,
                                        plan.windows(),
                                        loaded::windows,
                                        strain,
                                        workers);
                            })
                            .toList())
                    .background();
        }
    }
}
