package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.CsvFile;

/** A whole search and campaign, where VT and p_astro have closed forms: one merger, and injections that are all found. */
class SensitivityValuesTest {
    private static final int WINDOWS = 125;
    private static final double LOWEST_SNR = 95 * Math.sqrt(95.0 / 105);

    @TempDir
    static Path folder;

    private static Path searchAndInject(int slides, int injections) {
        Path run = folder.resolve("run");
        List<Object> settings = Stream.of(
                        "input.simulated.seconds=" + (WINDOWS + 3),
                        "input.simulated.signals=1",
                        "input.simulated.snr=[25, 25]",
                        "slides.years=" + (slides - 0.5) * WINDOWS / Poisson.YEAR_SECONDS,
                        "far.threshold-per-year=1e5",
                        "report.pictures=0",
                        "sensitivity.snrs=[95, 105]",
                        "sensitivity.mass-bins=[50, 75]",
                        "sensitivity.min-effective-samples=5",
                        "sensitivity.populations=[stellar]")
                .<Object>flatMap(setting -> Stream.of("--set", setting))
                .toList();
        Invocation.of("search", "--out", run, settings).succeeded();
        Invocation.of("sensitivity", run, "--injections", injections).succeeded();
        return run;
    }

    /**
     * Noise gives n = 1/slides candidates as loud, so with Jeffreys' prior p = Γ(3/2) / (Γ(3/2) + n·Γ(1/2)). Of these rates,
     * some round up in the table and some down.
     */
    @ParameterizedTest
    @ValueSource(ints = {4, 7, 9, 13})
    void aLoneMergerGetsItsProbability(int slides) {
        assertThat(CsvFile.read(searchAndInject(slides, 20).resolve("candidates.csv"))
                        .numbers("p_astro"))
                .containsExactly(new double[] {0.5 / (0.5 + 1.0 / slides)}, within(0.01));
    }

    /** An injection would still be found at D·ρ/ρ_lowest, where V ≈ (4π/3)·D³/(1 + z)⁴ and z ≈ D/4400 Mpc. */
    @Test
    void volumeTimeIsThatOfTheHorizon() {
        Path run = searchAndInject(10, 300);
        CsvFile injections = CsvFile.read(run.resolve("injections.csv"));
        double[] masses = injections.numbers("total_mass");
        double[] distancesMpc = injections.numbers("distance_mpc");
        double[] snrs = injections.numbers("snr");
        double horizonGpc3 = IntStream.range(0, masses.length)
                .filter(i -> masses[i] > 52 && masses[i] < 78)
                .mapToDouble(i -> distancesMpc[i] * snrs[i] / LOWEST_SNR)
                .map(mpc -> 4 * Math.PI / 3 * Math.pow(mpc / 1000, 3) / Math.pow(1 + mpc / 4400, 4))
                .average()
                .orElseThrow();
        assertThat(CsvFile.read(run.resolve("vt.csv")).numbers("vt_gpc3_yr")[0])
                .isCloseTo(horizonGpc3 * WINDOWS / Poisson.YEAR_SECONDS, withinPercentage(10));
    }
}
