package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.testing.RandomModel;

/** No command loses what its folder held, and none keeps a copy of what it would write again. */
class SetAsideTest {
    @TempDir
    Path folder;

    private List<Object> simulate(String name, int seed, int seconds) {
        Path out = folder.resolve(name);
        Invocation.of("simulate", "--duration", seconds, "--seed", seed, "--signals", 1, "--snr", 30, "--out", out)
                .succeeded();
        return List.of("--h1", out.resolve("H1"), "--l1", out.resolve("L1"));
    }

    private Path mine(String name) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, "mine");
    }

    @Test
    void anotherSimulationIsSetAsideWhole() throws IOException {
        simulate("data", 1, 32);
        simulate("data", 1, 32);
        assertThat(folder.resolve("data/set-aside")).doesNotExist();
        String truth = Files.readString(folder.resolve("data/injections.csv"));
        simulate("data", 2, 33);
        simulate("data", 3, 33);
        assertThat(folder.resolve("data/set-aside/1/injections.csv")).hasContent(truth);
        for (String place : List.of("data", "data/set-aside/1", "data/set-aside/2")) {
            assertThat(folder.resolve(place + "/H1").toFile().list()).hasSize(1);
        }
        assertThat(Invocation.of("info", folder.resolve("data")).succeeded()).doesNotContain("set-aside");
    }

    @Test
    void spectraFramesAndModelsKeepWhatTheyReplace() throws IOException {
        List<Object> strain = simulate("data", 1, 32);
        Path model = RandomModel.write(folder.resolve("source"), 1);
        List<String> names = List.of("psd/L1-asd.txt", "H1/H-H1_replay-1677721600-1.gwf", "model/settings.conf");
        for (String name : names) {
            mine(name);
        }
        for (int again = 0; again < 2; again++) {
            Invocation.of("psd", strain, "--out", folder.resolve("psd")).succeeded();
            Invocation.of(
                            "replay",
                            strain,
                            "--speed",
                            0,
                            "--set",
                            "node.frames-h1=" + folder.resolve("H1"),
                            "--set",
                            "node.frames-l1=" + folder.resolve("L1"))
                    .succeeded();
        }
        Invocation.of("model", "import", model, "--out", folder.resolve("model"))
                .succeeded();
        for (String name : names) {
            assertThat(folder.resolve(name.replace("/", "/set-aside/1/"))).hasContent("mine");
            assertThat(folder.resolve(name).resolveSibling("set-aside/2")).doesNotExist();
        }
    }

    private void search(List<Object> strain, String run, Object... more) {
        Invocation.of(
                        "search",
                        strain,
                        "--out",
                        folder.resolve(run),
                        "--set",
                        "report.pictures=0",
                        "--set",
                        "far.threshold-per-year=1e6",
                        List.of(more))
                .succeeded();
    }

    private Summary summary(String run) {
        return Summary.read(folder.resolve(run + "/summary.json"));
    }

    @Test
    void aRunAndItsCampaignOutliveOtherSearchesAndAreNotCopiedByTheSame() throws IOException {
        List<Object> strain = simulate("run", 1, 32);
        Path run = folder.resolve("run");
        String truth = Files.readString(run.resolve("injections.csv"));
        List<String> names = List.of("summary.json", "report.html", "timings.json", "candidates-so-far.csv");
        for (String name : names) {
            mine("run/" + name);
        }
        search(strain, "run");
        assertThat(names)
                .allSatisfy(
                        name -> assertThat(run.resolve("set-aside/1/" + name)).hasContent("mine"));
        assertThat(run.resolve("injections.csv")).hasContent(truth);
        assertThat(summary("run").notes()).anyMatch(note -> note.contains("set-aside/1"));

        Invocation.of("sensitivity", run, "--injections", 4).succeeded();
        assertThat(run.resolve("set-aside/2/injections.csv")).hasContent(truth);
        String measured = Files.readString(run.resolve("candidates.csv"));
        search(strain, "run", "--threads", 1);
        assertThat(run.resolve("candidates.csv")).hasContent(measured);
        Invocation.of("sensitivity", run, "--injections", 4).succeeded();
        Invocation.of("report", run).succeeded();
        assertThat(run.resolve("set-aside/3")).doesNotExist();

        String campaign = Files.readString(run.resolve("injections.csv"));
        Invocation.of("sensitivity", run, "--injections", 5).succeeded();
        assertThat(run.resolve("set-aside/3/injections.csv")).hasContent(campaign);
        search(strain, "run", "--set", "coherent.min-ln-lambda=-3");
        assertThat(run.resolve("efficiency.csv")).doesNotExist();
        assertThat(run.resolve("set-aside/4/efficiency.csv")).exists();
        Invocation.of("report", run.resolve("set-aside/4")).succeeded();

        mine("run/triggers.csv");
        search(strain, "run", "--set", "coherent.min-ln-lambda=-3");
        assertThat(run.resolve("set-aside/5").toFile().list()).containsExactly("triggers.csv");
        Path export = mine("export/out.hdf5");
        for (int again = 0; again < 2; again++) {
            Invocation.of("export", run, "--mlgwsc", export).succeeded();
        }
        assertThat(folder.resolve("export/set-aside").toFile().list()).containsExactly("1");
        assertThat(folder.resolve("export/set-aside/1/out.hdf5")).hasContent("mine");
    }
}
