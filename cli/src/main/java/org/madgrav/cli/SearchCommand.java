package org.madgrav.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.ShardResult;
import org.madgrav.actors.cluster.Coordinator;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.run.RunFolder;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.search.DryRun;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "search", description = "Searches strain, and ranks what it finds against time slides.")
final class SearchCommand extends BaseCommand {
    private static final int CANDIDATES_SHOWN = 20;

    @Mixin
    private StrainOptionsMixin strain;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "RUN",
            description = "The run's folder. Scores already in it are used again.")
    private Path folder;

    @Option(
            names = "--background",
            paramLabel = "RUN",
            description = "Ranks against the background of a longer, finished run.")
    private @Nullable Path background;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Does share I of N, from 1. Shards use one folder, and the last to finish ranks.")
    private @Nullable String shard;

    @Option(names = "--cluster", description = "Shares the work with processes started by \"madgrav worker\".")
    private boolean cluster;

    @Option(names = "--dry-run", description = "Prints the livetime, download, disk and time needed, and stops.")
    private boolean dryRun;

    @Option(names = "--download-only", description = "Fills the cache for --event or --gps, and stops.")
    private boolean downloadOnly;

    @Mixin
    private AnalysisOptions options;

    @Override
    public Integer call() {
        Settings settings = SettingsOptions.withGiven(
                strain.applyTo(options.applyTo(Settings.defaults())), "slides.background", background);
        Optional<Shard> share = Optional.ofNullable(shard).map(Shard::parse);
        if (cluster && share.isPresent()) {
            throw new BadInputException("--cluster", "cannot be used with --shard");
        }
        if (dryRun) {
            return print(madgrav().dryRun(settings, folder), share);
        }
        return InterruptNotice.during(err(), () -> {
            if (downloadOnly) {
                return download(settings);
            }
            if (cluster) {
                return print(Coordinator.search(settings, folder, progress()));
            }
            return share.isPresent()
                    ? print(share.get(), madgrav().search(settings, folder, share.get()))
                    : print(madgrav().search(settings, folder));
        });
    }

    private int download(Settings settings) {
        GwoscInput gwosc = StrainInput.gwosc(settings)
                .orElseThrow(
                        () -> new BadInputException("--download-only", "needs --event, --run, or --gps without files"));
        gwosc.download();
        out().println("The strain is in " + gwosc.cacheFolder());
        return Main.DONE;
    }

    private int print(DryRun estimate, Optional<Shard> share) {
        Plan plan = estimate.plan();
        out().println("Livetime    " + Verdict.duration((double) plan.windows()) + " (segments: "
                + plan.segments().size() + ", blocks: " + plan.blocks().size() + ")"
                + (estimate.screened() ? "" : ", before quality flags and lists"));
        out().println("Background  " + Verdict.duration(estimate.backgroundYears() * Poisson.YEAR_SECONDS));
        out().println("Download    " + (estimate.screened() ? "nothing" : Numbers.bytes(estimate.downloadBytes())));
        out().println("Disk        " + Numbers.bytes(estimate.storeBytes()) + " of scores; "
                + Numbers.bytes(estimate.freeBytes()) + " is free"
                + (estimate.freeBytes() < estimate.storeBytes() ? ", which is NOT ENOUGH" : ""));
        out().println("Scoring     " + Verdict.duration(estimate.scoringSeconds()) + ", at the "
                + Numbers.significant(estimate.speed().windowsPerSecond(), 3)
                + " windows a second just measured on this host"
                + share.map(one -> "; " + Verdict.duration(estimate.scoringSeconds() / one.count()) + " a shard")
                        .orElse(""));
        out().println("Slides      " + Verdict.duration(estimate.slidingSeconds()) + ", at the "
                + Numbers.significant(3600 * estimate.speed().slidYearsPerSecond(), 3)
                + " years an hour just measured");
        out().println("In all      " + Verdict.duration(estimate.scoringSeconds() + estimate.slidingSeconds())
                + ", apart from any downloads and vetoes. Slides take longer where the noise glitches more.");
        return Main.DONE;
    }

    private int print(Shard share, ShardResult result) {
        if (result.results().isPresent()) {
            return print(result.results().get());
        }
        Skipped.summarise(result.failures().stream().map(FailedBlock::asSkipped).toList())
                .forEach(line -> err().println("madgrav: " + line));
        out().println("Shard " + share + " is done, with " + result.unfinished().size()
                + " still to finish. The last of them ranks, as does this command without --shard.");
        return result.failures().isEmpty() ? Main.DONE : Main.INCOMPLETE;
    }

    private int print(Results results) {
        Summary summary = results.summary();
        out().println(summary.verdict());
        if (!results.candidates().isEmpty()) {
            out().printf(
                            Locale.ROOT,
                            "%n%-14s %9s %9s %9s %14s%n",
                            "gps",
                            "sigma_net",
                            "coherence",
                            "ln_lambda",
                            "far per year");
        }
        for (Candidate candidate :
                results.candidates().stream().limit(CANDIDATES_SHOWN).toList()) {
            Coincidence pair = candidate.trigger().pair();
            CatalogEvent event = results.catalogEvents().get(pair.gpsH1());
            out().printf(
                            Locale.ROOT,
                            "%-14s %9.2f %9.3f %9s %14s%s%n",
                            pair.time(),
                            pair.sigmaNet(),
                            pair.coherence(),
                            Float.isNaN(pair.lnLambda()) ? "-" : String.format(Locale.ROOT, "%.2f", pair.lnLambda()),
                            rate(candidate),
                            event == null ? "" : "  " + event.name());
        }
        out().printf(
                        Locale.ROOT,
                        "%nTriggers: %d. Candidates: %d. Background: %s. Results are in %s; open %s%n",
                        summary.triggers(),
                        summary.candidates(),
                        Verdict.duration(summary.backgroundYears() * Poisson.YEAR_SECONDS),
                        folder,
                        RunFolder.REPORT);
        return summary.failedBlocks().isEmpty() ? Main.DONE : Main.INCOMPLETE;
    }

    /** The rate, or its 90% upper limit if no slide is louder. */
    static String rate(Candidate candidate) {
        return candidate
                .far()
                .map(rate -> rate.louder() == 0
                        ? "< " + Numbers.significant(rate.upper90(), 3)
                        : Numbers.significant(rate.perYear(), 3))
                .orElse("not measured");
    }
}
