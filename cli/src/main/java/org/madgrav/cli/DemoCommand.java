package org.madgrav.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.madgrav.engine.ranking.Candidate;
import org.madgrav.engine.report.Results;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.simulation.SimulatedSignal;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationFolder;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Simulates a few minutes with mergers and glitches in them, and searches those.")
final class DemoCommand extends BaseCommand {
    private static final int SECONDS = 480;
    private static final int MERGERS = 4;
    private static final double GLITCHES_PER_HOUR = 40;

    /** A merger near a tile's edge may be found in the next window. */
    private static final double MATCH_SECONDS = 1.5;

    /** Minutes of data need no precise count of their quietest background. */
    private static final int EXACT_COUNT = 30;

    @Option(names = "--out", paramLabel = "RUN", description = "The run's folder (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("runs", "demo");

    @Option(names = "--seed", paramLabel = "N", description = "Another seed gives other noise and mergers.")
    private long seed = 1;

    @Mixin
    private AnalysisOptions options;

    @Override
    public Integer call() {
        Path strain = folder.resolve("strain");
        Settings settings = options.applyTo(Settings.defaults().with("far.exact-count", EXACT_COUNT))
                .with("input.h1", strain.resolve("H1").toString())
                .with("input.l1", strain.resolve("L1").toString());
        Simulation simulation = new Simulation(SimulationSettings.of(seed, SECONDS)
                .with(SimulationSettings.Glitches.perHour(GLITCHES_PER_HOUR))
                .with(SimulationSettings.Signals.of(MERGERS).atSnr(15, 35)));
        SimulationFolder.write(simulation, strain, Workers.inline());
        out().printf(
                        Locale.ROOT,
                        "Searching %s of simulated strain, with %d mergers and %d glitches in it.%n%n",
                        Verdict.duration(SECONDS),
                        MERGERS,
                        simulation.glitches(Detector.H1).count()
                                + simulation.glitches(Detector.L1).count());
        Results results = madgrav().search(settings, folder);
        print(simulation.signals().toList(), results);
        return results.summary().failedBlocks().isEmpty() ? Main.DONE : Main.INCOMPLETE;
    }

    private void print(List<SimulatedSignal> signals, Results results) {
        out().printf(Locale.ROOT, "%-14s %10s %5s  %s%n", "merger at GPS", "total mass", "SNR", "outcome");
        for (SimulatedSignal signal : signals) {
            String outcome = results.candidates().stream()
                    .filter(candidate -> matches(candidate, signal))
                    .findFirst()
                    .map(candidate -> "found; false alarms per year: " + SearchCommand.rate(candidate))
                    .orElse("missed");
            out().printf(
                            Locale.ROOT,
                            "%-14.2f %10.0f %5.1f  %s%n",
                            signal.gps(),
                            signal.parameters().merger().orElseThrow().totalMass(),
                            signal.parameters().networkSnr(),
                            outcome);
        }
        long others = results.candidates().stream()
                .filter(candidate -> signals.stream().noneMatch(signal -> matches(candidate, signal)))
                .count();
        out().printf(
                        Locale.ROOT,
                        "%nCandidates that are not mergers: %d.%n%s%nThe results are in %s; open report.html there.%n",
                        others,
                        results.summary().verdict(),
                        folder);
    }

    private static boolean matches(Candidate candidate, SimulatedSignal signal) {
        return Math.abs(candidate.trigger().pair().time().doubleValue() - signal.gps()) <= MATCH_SECONDS;
    }
}
