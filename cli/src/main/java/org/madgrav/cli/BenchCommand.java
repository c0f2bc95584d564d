package org.madgrav.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.throughput.HostBenchmark;
import org.madgrav.actors.throughput.SchedulerSimulation;
import org.madgrav.actors.throughput.Throughput;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description = "Measures how fast this host scores and slides strain, over threads, devices and batch sizes.")
final class BenchCommand extends BaseCommand {
    @Option(names = "--json", description = "Prints JSON instead of tables.")
    private boolean json;

    @Option(
            names = "--threads",
            split = ",",
            paramLabel = "N",
            description = "Numbers of threads (default: 1, and a quarter, half and all of the cores).")
    private List<Integer> threads = new ArrayList<>();

    @Option(
            names = "--batch-tiles",
            split = ",",
            paramLabel = "N",
            description = "Batch sizes for GPUs (default: gpu.batch-tiles, and a quarter and twice as many).")
    private List<Integer> batchTiles = new ArrayList<>();

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "About how long each measurement lasts (default: 5, or 20 with --simulate).")
    private @Nullable Double seconds;

    @Option(
            names = "--simulate",
            description = "Runs the scheduler on a make-believe host with 64 cores and 8 GPUs instead.")
    private boolean simulate;

    @Mixin
    private DeviceOptions options;

    @Override
    public Integer call() {
        Settings settings = options.settings();
        double each = seconds != null ? seconds : simulate ? 20 : 5;
        if (!(each > 0 && each <= 3600)) {
            throw new BadInputException("--seconds", "must be above 0 and at most 3600");
        }
        if (simulate) {
            SchedulerSimulation.Report report = SchedulerSimulation.run(each);
            out().print(json ? Json.render(report) : tables(report));
            return Main.DONE;
        }
        HostBenchmark.Sweep sweep = new HostBenchmark.Sweep(threads(settings), batchTiles(settings), each);

        HostBenchmark.Report report = HostBenchmark.run(
                settings,
                sweep,
                result -> err().println(line(
                                "%s, threads %d: %.1f windows a second",
                                result.devices(), result.threads(), result.windowsPerSecond())
                        .strip()));
        out().print(json ? Json.render(report) : tables(report));
        return Main.DONE;
    }

    private List<Integer> threads(Settings settings) {
        int set = settings.integer("threads", 0, 4096);
        int most = set > 0 ? set : Runtime.getRuntime().availableProcessors();
        return sweep("--threads", threads, Stream.of(1, most / 4, most / 2, most), 1, 4096);
    }

    private List<Integer> batchTiles(Settings settings) {
        int set = settings.integer("gpu.batch-tiles", 16, 496);
        return sweep("--batch-tiles", batchTiles, Stream.of(set / 4, set, 2 * set), 16, 496);
    }

    private static List<Integer> sweep(String option, List<Integer> given, Stream<Integer> usual, int least, int most) {
        if (given.stream().anyMatch(value -> value < least || value > most)) {
            throw new BadInputException(option, "must be from " + least + " to " + most);
        }
        return (given.isEmpty() ? usual : given.stream())
                .map(value -> Math.max(least, Math.min(most, value)))
                .distinct()
                .sorted()
                .toList();
    }

    private static String tables(HostBenchmark.Report report) {
        StringBuilder text = new StringBuilder(line("Cores: %d. Devices: %s.\n", report.cores(), report.devices()));
        text.append(line(
                "%-24s %7s %5s %10s %11s %12s  %s",
                "devices", "threads", "batch", "windows/s", "x real time", "paper, hours", "bottleneck"));
        for (Throughput row : report.results()) {
            text.append(line(
                    "%-24s %7d %5d %10.1f %11.1f %12.1f  %s",
                    row.devices(),
                    row.threads(),
                    row.batchTiles(),
                    row.windowsPerSecond(),
                    row.timesRealTime(),
                    row.paperHours(),
                    row.bottleneck()));
        }
        Throughput best = report.results().stream()
                .max(Comparator.comparingDouble(Throughput::windowsPerSecond))
                .orElseThrow();
        text.append(
                line("\nThe fastest: %s, threads %d, batch %d.\n", best.devices(), best.threads(), best.batchTiles()));
        text.append(line("%-10s %7s %10s %10s %10s", "stage", "busy", "median ms", "99% ms", "max ms"));
        for (Throughput.Load load : best.stages()) {
            text.append(line(
                    "%-10s %6.1f%% %10.1f %10.1f %10.1f",
                    load.name(), 100 * load.busy(), load.medianMillis(), load.p99Millis(), load.maxMillis()));
        }
        text.append(line(
                "\nThe bottleneck is %s. Scoring the paper's %.1f days would take %.1f hours,\n"
                        + "apart from decoding files, time slides and injections.",
                best.bottleneck(), Throughput.PAPER_DAYS, best.paperHours()));
        text.append(line(
                "\nThe default profile on the CPU, with %.0f years of slides for the same run, on simulated noise:\n",
                HostBenchmark.RUN_YEARS));
        text.append(line(
                "%-10s %7s %11s %20s %10s", "profile", "threads", "x real time", "slid years an hour", "run, hours"));
        for (HostBenchmark.Search row : report.search()) {
            text.append(line(
                    "%-10s %7d %11.1f %20.0f %10.1f",
                    row.profile(), row.threads(), row.timesRealTime(), row.slidYearsPerHour(), row.runHours()));
        }
        return text.toString();
    }

    private static String tables(SchedulerSimulation.Report report) {
        StringBuilder text = new StringBuilder(line(
                "Simulated: %d threads and %d GPUs that sleep for assumed costs. Shares of time busy:\n",
                report.threads(), report.gpus()));
        text.append(line(
                "%-19s %-6s %-10s %7s %10s %13s %22s",
                "cores to feed a GPU",
                "device",
                "bottleneck",
                "GPUs",
                "front end",
                "CPU networks",
                "bottleneck with ramps"));
        for (SchedulerSimulation.Outcome row : report.results()) {
            text.append(line(
                    "%-19.0f %-6s %-10s %6.1f%% %9.1f%% %12.1f%% %21.1f%%",
                    row.coresPerGpu(),
                    row.cpuAssists() ? "auto" : "cuda",
                    row.bottleneck(),
                    100 * row.gpusBusy(),
                    100 * row.frontEndBusy(),
                    100 * row.cpuNetworksBusy(),
                    100 * row.bottleneckBusyWholeRun()));
        }
        return text.toString();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not on the class path.
    private static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values) + "\n";
    }
}
