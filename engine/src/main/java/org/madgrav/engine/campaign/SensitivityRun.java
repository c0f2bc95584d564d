package org.madgrav.engine.campaign;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.RankingSettings;
import org.madgrav.engine.recovery.InjectionSource;
import org.madgrav.engine.report.RunTable;
import org.madgrav.engine.report.Sensitivity;
import org.madgrav.engine.run.FinishedRun;
import org.madgrav.engine.run.KnownEvents;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.RunOutputs;
import org.madgrav.engine.run.StoredBackground;
import org.madgrav.engine.sensitivity.AstroProbability;
import org.madgrav.engine.sensitivity.Bins;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.sensitivity.CatalogueCheck;
import org.madgrav.engine.sensitivity.Cosmology;
import org.madgrav.engine.sensitivity.EfficiencyTable;
import org.madgrav.engine.sensitivity.InjectionRelease;
import org.madgrav.engine.sensitivity.Outcome;
import org.madgrav.engine.sensitivity.RateAxis;
import org.madgrav.engine.sensitivity.ReleaseVolume;
import org.madgrav.engine.sensitivity.SensitiveVolume;
import org.madgrav.engine.sensitivity.VolumeTime;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.work.Workers;

/** Measures how far a finished search could see, and writes that beside its results. */
public final class SensitivityRun {

    private final FinishedRun run;
    private final Settings settings;
    private final Campaign campaign;
    private final Cosmology cosmology;
    private final Bins masses;
    private final double thresholdPerYear;
    private final double analysedYears;
    private final double leastSamples;
    private final OptionalDouble expectedSignals;
    private final StoredBackground.Candidates candidates;

    public SensitivityRun(FinishedRun run) {
        this.run = run;
        settings = run.analysis().settings();
        campaign = InjectionSource.campaign(
                settings,
                "sensitivity",
                settings.integer("injections.seed", 0, Integer.MAX_VALUE),
                settings.flag("sensitivity.spread-snrs"));
        cosmology = new Cosmology(
                settings.number("sensitivity.hubble-km-s-mpc", 10, 200),
                settings.number("sensitivity.omega-matter", 0.01, 1));
        double[] edges = Arrays.stream(settings.numbers("sensitivity.mass-bins", 1, 1e5))
                .sorted()
                .distinct()
                .toArray();
        if (edges.length < 2) {
            throw new BadInputException("sensitivity.mass-bins", "needs two or more edges");
        }
        masses = Bins.of(edges);
        thresholdPerYear = RankingSettings.from(settings).thresholdPerYear();
        analysedYears = run.summary().analysedSeconds() / Poisson.YEAR_SECONDS;
        leastSamples = settings.number("sensitivity.min-effective-samples", 0, 1e9);
        double expected = settings.number("sensitivity.expected-signals", 0, 1e9);
        expectedSignals = expected > 0 ? OptionalDouble.of(expected) : OptionalDouble.empty();
        candidates = run.candidates();
    }

    public Sensitivity measure(Workers workers) {
        double shallowestYears = run.background().folds().stream()
                .mapToDouble(fold -> fold.inclusive().years())
                .min()
                .orElseThrow();
        if (shallowestYears * thresholdPerYear <= 1) {
            throw new BadInputException(
                    run.folder().path(),
                    "its background is too short to measure a rate below " + Numbers.brief(thresholdPerYear)
                            + " per year; search more data, or set far.threshold-per-year"
                            + (shallowestYears > 0 ? " above " + Numbers.significant(1.05 / shallowestYears, 3) : ""));
        }
        int count = settings.integer("sensitivity.injections", 1, 100_000_000);
        Optional<List<CatalogueCheck.Event>> events =
                KnownEvents.measured(settings).map(this::knownEvents);
        List<InjectionRelease> releases = settings.paths("sensitivity.releases").stream()
                .map(InjectionRelease::read)
                .toList();

        InjectionSource source = InjectionSource.of(run.scored(), workers);
        InjectionCampaign injections = new InjectionCampaign(
                run,
                campaign,
                source,
                Arrays.stream(candidates.times()).mapToObj(Math::round).toList(),
                workers);
        List<InjectionResult> results = injections.run(count, workers);
        List<Outcome> outcomes = results.stream()
                .map(result -> new Outcome(
                        result.snr(),
                        Optional.ofNullable(result.merger()),
                        injections.far(result).orElse(Double.POSITIVE_INFINITY)))
                .toList();

        EfficiencyTable efficiency = new EfficiencyTable(campaign, outcomes, thresholdPerYear, masses, cosmology);
        List<VolumeTime> volumes =
                new SensitiveVolume(campaign, outcomes, cosmology).volumeTime(masses, thresholdPerYear, analysedYears);
        int leastInjections = settings.integer("sensitivity.min-injections-per-cell", 1, Integer.MAX_VALUE);
        Sensitivity sensitivity = Sensitivity.of(
                count,
                thresholdPerYear,
                campaign,
                efficiency,
                masses,
                volumes,
                leastSamples,
                otherPipelines(releases),
                events.map(known -> CatalogueCheck.of(efficiency, known, leastInjections)),
                Stream.concat(source.notes(campaign).stream(), VolumeTime.advice(volumes, leastSamples, count).stream())
                        .toList());

        RunOutputs outputs = run.folder().outputs();
        Map.of(
                        "injections.csv",
                        InjectionResult.table(results, injections::far),
                        "efficiency.csv",
                        sensitivity.efficiencyTable(),
                        "vt.csv",
                        sensitivity.volumeTable(),
                        Sensitivity.FILE,
                        Json.render(sensitivity))
                .forEach(
                        (name, text) -> AtomicFiles.write(outputs.staged(name), text.getBytes(StandardCharsets.UTF_8)));
        writeAstroProbabilities(outcomes, shallowestYears, outputs.staged(RunFolder.CANDIDATES));
        outputs.replaceCampaign();
        run.folder().writeReport();
        return sensitivity;
    }

    private void writeAstroProbabilities(List<Outcome> outcomes, double shallowestYears, Path file) {
        double[] fars = candidates.farsPerYear();
        // Noise is uniform in rate only as far as every fold's background reaches.
        double largestPerYear = run.background().folds().stream()
                .mapToDouble(fold -> fold.inclusive()
                        .rate(Float.NEGATIVE_INFINITY)
                        .orElseThrow()
                        .perYear())
                .min()
                .orElseThrow();
        Optional<AstroProbability> fit = AstroProbability.fit(
                new RateAxis(analysedYears, shallowestYears, largestPerYear),
                fars,
                campaign,
                outcomes,
                expectedSignals,
                cosmology);
        Map<Double, Double> farAt = new HashMap<>();
        IntStream.range(0, fars.length).forEach(c -> farAt.put(candidates.times()[c], fars[c]));
        RunTable table = new RunTable(run.folder().resolve(RunFolder.CANDIDATES));
        table.copyTo(file, row -> {
            double far = farAt.getOrDefault(table.number(row, "gps"), Double.NaN);
            AstroProbability.Estimate estimate = fit.flatMap(mixture -> mixture.of(far))
                    .orElse(new AstroProbability.Estimate(Double.NaN, Double.NaN, Double.NaN));
            return Map.of(
                    "p_astro", estimate.value(), "p_astro_low_90", estimate.low(), "p_astro_high_90", estimate.high());
        });
    }

    /** The listed events that lie in analysed time. One is found if a detection's tile, or a neighbour's, holds it. */
    private List<CatalogueCheck.Event> knownEvents(List<KnownEvents.Measured> listed) {
        double[] candidateTimes = candidates.times();
        double[] fars = candidates.farsPerYear();
        return listed.stream()
                .filter(event -> run.windows().stream().anyMatch(span -> span.contains(Math.round(event.gps()))))
                .map(event -> new CatalogueCheck.Event(
                        event.totalMassSolar(),
                        event.snr(),
                        IntStream.range(0, fars.length)
                                .anyMatch(c -> fars[c] < thresholdPerYear
                                        && Math.abs(candidateTimes[c] - event.gps()) <= KnownEvents.MATCH_SECONDS)))
                .toList();
    }

    private Map<String, List<VolumeTime>> otherPipelines(List<InjectionRelease> releases) {
        Map<String, List<VolumeTime>> volumes = new TreeMap<>();
        if (!releases.isEmpty()) {
            ReleaseVolume reweighted = new ReleaseVolume(releases, run.windows(), campaign.populations(), cosmology);
            releases.get(0).pipelines().stream()
                    .filter(pipeline -> releases.stream()
                            .allMatch(release -> release.pipelines().contains(pipeline)))
                    .forEach(pipeline ->
                            volumes.put(pipeline, reweighted.volumeTime(masses, thresholdPerYear, List.of(pipeline))));
        }
        return volumes;
    }
}
