package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.cli.DamagedStrain.Found;
import org.madgrav.engine.run.Analysis;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.testing.StrainFixtures;

/** One simulated merger in 40 s, and each thing that conditioning does to the strain around it. */
class ConditionedStrainTest {
    private static final int SECONDS = 40;

    @TempDir
    static Path folder;

    private static double merger;
    private static int second;
    private static Found clean;

    private static DamagedStrain strain() {
        return new DamagedStrain(5, SECONDS, 1, 20);
    }

    private static Found search(Consumer<DamagedStrain> damage) {
        DamagedStrain strain = strain();
        damage.accept(strain);
        Found found = strain.search(folder);
        found.assertAccountsFor(SECONDS);
        return found;
    }

    private static void assertFoundAlone(Found found) {
        assertThat(found.times()).as(found.notes()).containsExactly(new double[] {merger}, within(0.1));
        assertThat(found.bestLnLambda()).isCloseTo(clean.bestLnLambda(), within(1.5));
    }

    @BeforeAll
    static void searchClean() {
        merger = strain().mergers[0];
        second = (int) Math.round(merger);
        clean = search(strain -> {});
    }

    @Test
    void cleanStrainLosesOnlyItsEndsAndEarnsNoNote() {
        assertFoundAlone(clean);
        assertThat(clean.skipped("an end of the data")).isEqualTo(3);
        assertThat(clean.notes()).doesNotContain("In H1", "In L1", "share", "unlike");
        assertThat(clean.caution(0)).isEmpty();
    }

    @Test
    void filesThatContinueEachOtherAreLeftAloneButAMergerOnABoundaryIsMarked() {
        Found found = search(strain -> IntStream.range(1, SECONDS).forEach(strain.h1::newFileAt));
        assertThat(found.bestLnLambda()).isEqualTo(clean.bestLnLambda());
        assertThat(found.caution(0)).isEqualTo("file boundary");
        assertThat(found.notes()).contains("lies at a file boundary").doesNotContain("cut out");
    }

    @Test
    void aGapThatWasFilteredCostsOnlyItself() {
        Found found = search(strain -> {
            strain.h1.set(second - 7, second - 2, 0);
            strain.h1.highPassEachFile(15);
        });
        assertFoundAlone(found);
        assertThat(found.skipped("far too quiet")).isEqualTo(5);
        assertThat(found.summary().analysedSeconds()).isEqualTo(SECONDS - 3 - 5);
    }

    @Test
    void gatesOnBothSidesInBothDetectorsAreFilled() {
        Found found = search(strain -> strain.both().forEach(side -> {
            side.gate(merger - 1.25, merger - 1, 0.25);
            side.gate(merger + 1, merger + 1.5, 0);
        }));
        assertFoundAlone(found);
        assertThat(found.notes()).contains("In H1, a gate, gap or veto was filled", "In L1, a gate");
    }

    @Test
    void aVetoHidesAGlitchBesideTheMerger() {
        assertFoundAlone(search(strain -> strain.both().forEach(side -> {
            side.scale(merger - 1.1, merger - 1.05, 100);
            side.veto(merger - 1.2, merger - 0.95);
        })));
    }

    @Test
    void aVetoedMergerIsGone() {
        Found found = search(strain -> strain.both().forEach(side -> side.veto(merger - 0.125, merger + 0.125)));
        assertThat(found.times()).isEmpty();
    }

    @Test
    void aMissingFileCostsOnlyItsOwnSeconds() {
        Found found = search(strain -> strain.l1.withoutFiles(second + 1, second + 4));
        assertFoundAlone(found);
        assertThat(found.skipped("L1: no file holds this time")).isEqualTo(3);
    }

    @Test
    void aQuietStretchAmidNoiseHasItsOwnSpectrum() {
        Found found = search(strain -> strain.both().forEach(side -> {
            side.addNoise(0, merger - 8, 5);
            side.addNoise(merger + 4, SECONDS, 5);
        }));
        assertFoundAlone(found);
        assertThat(found.notes()).contains("In H1, the noise level changes", "In L1, the noise level changes");
    }

    @Test
    void filesThatWereFilteredOneByOneMakeNoCandidate() {
        Found found = search(strain -> strain.both().forEach(side -> {
            List.of(second - 9, second - 2, second + 6).forEach(side::newFileAt);
            side.highPassEachFile(15);
        }));
        assertFoundAlone(found);
        assertThat(found.notes()).contains("a step at a file boundary was cut out");
    }

    @Test
    void sharedNoiseLeadsTheVerdictAndTheNotes() {
        Found found = search(strain -> IntStream.range(20, strain.l1.samples.length)
                .forEach(i -> strain.l1.samples[i] -= strain.h1.samples[i - 20]));
        assertThat(found.summary().verdict()).startsWith("Warning: H1 and L1 share their noise");
        assertThat(found.summary().notes().get(0)).contains("anticorrelated", "4.9 ms");
    }

    @Test
    void onlyThePaperProfileWarnsAt2048Hz() {
        Settings settings = Settings.defaults().with("input.flags", List.of());
        for (String name : List.of("H1", "L1")) {
            Path file = StrainFixtures.gwpy(
                    folder.resolve(name + ".hdf5"), name, 1e9, 2048, StrainFixtures.noise(name.hashCode(), 8 * 2048));
            settings = settings.with(name.equals("H1") ? "input.h1" : "input.l1", List.of(file.toString()));
        }
        try (Analysis coherent = Analysis.open(settings);
                Analysis paper = Analysis.open(settings.with("profile", "paper"))) {
            assertThat(coherent.warnings()).isEmpty();
            assertThat(paper.warnings())
                    .hasSize(2)
                    .allMatch(line -> line.contains("mergers will be lost") && line.contains("--profile coherent"));
        }
    }
}
