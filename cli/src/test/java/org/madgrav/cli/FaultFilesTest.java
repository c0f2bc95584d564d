package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.cli.DamagedStrain.Found;
import org.madgrav.engine.testing.Shared;

/** Real strain that was conditioned as users do. The clean files give lnΛ 17.0 for GW150914, and 15.6 for GW170104. */
class FaultFilesTest {
    private static final double GW150914 = 1126259462.42;
    private static final double GW170104 = 1167559936.59;

    @TempDir
    Path folder;

    private Found search(String h1, String l1, Object... more) {
        return Found.by(folder.resolve("run"), "--h1", Shared.path(h1), "--l1", Shared.path(l1), List.of(more));
    }

    private static void assertAlone(Found found, double gps, double leastLnLambda) {
        assertThat(found.candidates().numbers("gps")).containsExactly(new double[] {gps}, within(0.02));
        assertThat(found.bestLnLambda()).isGreaterThan(leastLnLambda);
        assertThat(found.notes()).doesNotContain("unlike the model's", "tiles", "share their noise");
    }

    @Test
    void aFilteredGapCostsOnlyItself() {
        Found found = search("faults/filtered-gap/H1.hdf5", "faults/filtered-gap/L1.hdf5");
        assertAlone(found, GW150914, 16.5);
        assertThat(found.skipped("L1.hdf5")).isEqualTo(4);
        found.assertAccountsFor(32);
    }

    @Test
    void aGateNearAMergerIsFilled() {
        Found found = search("faults/gate-near-merger/H1.hdf5", "faults/gate-near-merger/L1.hdf5");
        assertAlone(found, GW150914, 16.5);
        assertThat(found.skipped("L1.hdf5")).isEqualTo(1);
        found.assertAccountsFor(32);
    }

    @Test
    void aVetoNearAMergerIsFilled() throws IOException {
        Found found = search(
                "data/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5",
                "data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5",
                "--vetoes",
                Files.writeString(folder.resolve("vetoes.txt"), "1126259461.195 1126259461.445\n"));
        assertAlone(found, GW150914, 16.5);
        found.assertAccountsFor(32);
    }

    @Test
    void theQuietPartOfNoisyStrainIsSearchedAsIfAlone() {
        Found found = search("faults/mostly-noisy/H1.hdf5", "faults/mostly-noisy/L1.hdf5");
        assertAlone(found, GW170104, 14.8);
        assertThat(found.notes()).contains("In L1, the noise level changes");
    }

    @Test
    void noiseFromOneSeedVoidsTheVerdict() {
        Found found = search("faults/shared-noise-seed/H1.hdf5", "faults/shared-noise-seed/L1.hdf5");
        assertThat(found.summary().verdict()).startsWith("Warning: H1 and L1 share their noise");
        assertThat(found.summary().notes().get(0)).startsWith("H1 and L1 share their noise");
    }

    @Test
    void stepsBetweenFilesMakeNoCandidate() {
        assertAlone(search("faults/step-between-files", "faults/step-between-files"), GW170104, 14.8);
    }

    @Test
    void strainAt2048HzNeedsNoWarningInTheDefaultProfile() {
        Found found = search("faults/rate-2048/H1.hdf5", "faults/rate-2048/L1.hdf5");
        assertAlone(found, GW150914, 16.5);
        assertThat(found.notes()).doesNotContain("2048 Hz");
    }
}
