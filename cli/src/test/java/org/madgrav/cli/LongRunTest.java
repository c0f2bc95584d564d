package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.cli.SmallSearch.assertSameResults;
import static org.madgrav.cli.SmallSearch.copy;
import static org.madgrav.cli.SmallSearch.files;
import static org.madgrav.cli.SmallSearch.stages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.report.Verdict;
import org.madgrav.engine.run.RunFolder;

/** Whatever happens to a search on its way, it ends with the results of one that was left alone. */
class LongRunTest {
    @TempDir
    static Path folder;

    private static SmallSearch small;
    private static Path undisturbed;

    @BeforeAll
    static void search() throws IOException {
        small = SmallSearch.in(folder);
        undisturbed = folder.resolve("undisturbed");
        small.search(undisturbed).succeeded();
        assertThat(CsvFile.read(undisturbed.resolve("candidates.csv")).rows()).isNotEmpty();
        assertThat(stages(undisturbed)).contains("networks", "specialists", "local-ASD veto");
    }

    private static Path withoutItsLastBlock(String name) throws IOException {
        Path run = copy(undisturbed, name);
        Files.delete(files(run, ".*\\.block").get(2));
        Files.delete(run.resolve("candidates.csv"));
        return run;
    }

    private static List<Object> command(Path run) {
        return Stream.concat(small.method(run).stream(), Stream.of("--h1", small.h1(), "--l1", small.l1()))
                .toList();
    }

    @Test
    void theLastShardToFinishRanks() throws IOException {
        Path run = folder.resolve("shards");
        assertThat(small.search(run, "--shard", "3/3").succeeded()).contains("2 still to finish");
        assertThat(files(run, ".*\\.block")).hasSize(2);
        small.search(run, "--shard", "1/3").succeeded();
        assertThat(run.resolve("summary.json")).doesNotExist();
        small.search(run, "--shard", "2/3").succeeded();
        assertSameResults(run, undisturbed);
        small.search(run, "--shard", "0/3").assertRefused("from 1 to n");
        small.search(run, "--shard", "two").assertRefused("i/n");
    }

    @Test
    void aRerunRepeatsOnlyWhatItsChangesOutdate() throws IOException {
        Path run = copy(undisturbed, "rerun");
        small.search(run, "--set", "cuts.max-sigma-net=2000").succeeded();
        assertThat(stages(run)).doesNotContain("networks", "specialists", "local-ASD veto");
        assertThat(run.resolve("candidates.csv")).hasSameBinaryContentAs(undisturbed.resolve("candidates.csv"));
        small.search(run, "--set", "cuts.local-asd-seconds=5").succeeded();
        assertThat(stages(run)).contains("local-ASD veto").doesNotContain("networks");
        small.search(run, "--set", "standardise=model", "--set", "slides.years=0", "--set", "trigger.sigma-net=-1000")
                .succeeded();
        assertThat(files(run, "local-asd-.*")).hasSize(3);
        assertThat(files(run, "specialists-.*")).hasSize(1);
    }

    @Test
    void damageAndLeftoversAreMended() throws IOException {
        Path run = copy(undisturbed, "damaged");
        for (Path file : List.of(
                files(run, ".*\\.block").get(1), files(run, "specialists-.*").get(0))) {
            byte[] bytes = Files.readAllBytes(file);
            bytes[21] ^= 0x40;
            Files.write(file, Arrays.copyOf(bytes, bytes.length - 5));
        }
        Path leftover = Files.createFile(files(run, ".*\\.block").get(0).resolveSibling("." + new UUID(1, 2) + ".tmp"));
        Path usersOwn = Files.createFile(run.resolve(".notes.tmp"));
        small.search(run).succeeded();
        assertSameResults(run, undisturbed);
        assertThat(leftover).doesNotExist();
        assertThat(usersOwn).exists();
        small.search(run).succeeded();
        assertThat(stages(run)).doesNotContain("networks", "specialists");
    }

    @Test
    void aFolderInUseIsRefused() {
        try (RunFolder held = RunFolder.open(undisturbed)) {
            small.search(held.path()).assertRefused("another madgrav process");
            Invocation.of("report", held.path()).assertRefused("another madgrav process");
        }
    }

    /** A limit on the size of files fails a write part-way, as a full disk does. */
    @Test
    void aDiskThatFillsGivesOneLineAndLosesNothing() throws Exception {
        Path run = withoutItsLastBlock("full");
        Invocation full = ChildJvm.start(folder, "ulimit -f 32; exec \"$@\"", command(run))
                .finish();
        assertThat(full.status()).isEqualTo(2);
        assertThat(full.err()).contains(".block: cannot be written").doesNotContain("Exception");
        assertThat(files(run, ".*\\.(block|tmp)")).hasSize(3);
        small.search(run).succeeded();
        assertSameResults(run, undisturbed);
    }

    /** Java treats SIGTERM as it does Ctrl-C, which a build started in the background would ignore. */
    @Test
    void aShardWaitsForTheFolderAndStopsCleanlyOnASignal() throws Exception {
        try (RunFolder held = RunFolder.open(undisturbed)) {
            ChildJvm shard = ChildJvm.start(folder, "exec \"$@\" --shard 1/2", command(held.path()));
            for (int i = 0;
                    i < 6000
                            && shard.process().isAlive()
                            && !Files.readString(shard.err()).contains("waiting");
                    i++) {
                Thread.sleep(50);
            }
            shard.process().destroy();
            Invocation stopped = shard.finish();
            assertThat(stopped.err())
                    .contains("waiting for another", "the same command goes on")
                    .doesNotContain("Exception");
            assertThat(stopped.status()).isEqualTo(143);
        }
    }

    @Test
    void aDryRunForetellsTheSearchAndWritesNothing() throws IOException {
        Path run = folder.resolve("dry");
        long bytes = files(undisturbed, ".*\\.block").stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
        double years = Summary.read(undisturbed.resolve("summary.json")).backgroundYears();
        assertThat(small.search(run, "--dry-run", "--threads", 1).succeeded())
                .contains(
                        "39 s (segments: 1, blocks: 4)",
                        "Background  " + Verdict.duration(years * Poisson.YEAR_SECONDS),
                        Numbers.bytes(bytes) + " of scores",
                        "windows a second");
        assertThat(run).doesNotExist();
    }
}
