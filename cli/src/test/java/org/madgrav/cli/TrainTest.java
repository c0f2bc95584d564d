package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.training.Training;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.testing.RandomModel;

class TrainTest {
    /** A step or two of everything, with thresholds that untrained networks pass. */
    private static final String TINY = """
            training {
              windows-per-block = 6
              validation-examples = 2
              signals.shares { low-mass = 1, stellar = 1, ultramassive = 1 }
              recorded.shares = [1, 1, 1]
              autoencoder.bottleneck = 20
              reconstruction { epochs = 1, epoch-steps = 2, batch = 2 }
              margin { epochs = 2, epoch-steps = 1, batch = 2, populations = [low-mass, stellar, ultramassive] }
              glitch-arm { epochs = 1, epoch-steps = 2, batch = 2, seeds = 1, sigma-strata = [-1000] }
              specialists.min-sigma = -1000
              high-mass { epochs = 1, epoch-steps = 1, batch = 1, total-mass = [0, 400] }
              low-mass { epochs = 1, epoch-steps = 1, batch = 1, total-mass = [0, 400] }
              coherent { trees = 5, signals-per-window = 2, snr = [15, 30] }
            }
            specialists { high-mass-band-hz = [20, 40], low-mass-band-hz = [50, 100] }
            coherent { sigma-net = -1000, min-seed-energy = 0, min-partner-energy = 2, min-network-energy = 0 }
            trigger { sigma-net = -1000, cluster-seconds = 0 }
            cuts { min-specialist = 0, local-asd-seconds = 0 }
            ranking.fit { injections = 50, noise-pairs = 50, noise-sigma-net = -1000 }
            sensitivity.populations = [ultramassive]
            """;

    @TempDir
    private Path folder;

    @Test
    void trainsTheWholeChainOnStrainFilesAndSearchesWithIt() throws IOException {
        Path data = folder.resolve("data");
        Path model = folder.resolve("model");
        Invocation.of("simulate", "--duration", 60, "--seed", 1, "--out", data).succeeded();
        List<Object> strain = List.of("--h1", data.resolve("H1"), "--l1", data.resolve("L1"));
        Path recipe = Files.writeString(folder.resolve("tiny.conf"), TINY);
        assertThat(Invocation.of("train", strain, "--config", recipe, "--seed", 7, "--threads", 2, "--out", model)
                        .succeeded())
                .contains("Recorded strain: 60 s", "Seed:     7", "with a bottleneck", "cuts.max-sigma-net");
        assertThat(model.toFile().list())
                .containsExactlyInAnyOrder(
                        "model.json", "weights.safetensors", "settings.conf", "coherent.json", "learning-curves.csv");
        assertThat(Files.readAllLines(model.resolve("learning-curves.csv"))).hasSize(7);
        Invocation.of("train", "--config", recipe, "--out", model).assertRefused("already holds a model");

        Path run = folder.resolve("run");
        Path list = Files.writeString(folder.resolve("segments.txt"), "1677721600 1677721620\n");
        Invocation.of(
                        "search",
                        strain,
                        "--model",
                        model,
                        "--profile",
                        "paper",
                        "--set",
                        "input.segments=" + list,
                        "--set",
                        "cuts.min-g-net=-9",
                        "--out",
                        run)
                .succeeded();
        assertThat(Files.readAllLines(run.resolve("run.conf")))
                .contains("specialists.low-mass-band-hz = [50,100]", "cuts.min-g-net = \"-9\"")
                .doesNotContain("ranking.frozen.weights = []", "cuts.max-sigma-net = 10.6");
        Invocation.of("search", strain, "--model", model, "--set", "input.segments=" + list, "--out", run)
                .succeeded();
        assertThat(Files.readAllLines(run.resolve("run.conf")))
                .contains("profile = \"coherent\"", "coherent.min-partner-energy = 2");
    }

    @Test
    void addsTheCoherentProfileToAModelWithAnyThreadsAndAfterAnInterruption() throws IOException {
        Path layout = RandomModel.write(folder.resolve("layout"), 1);
        Path recipe = Files.writeString(folder.resolve("tiny.conf"), TINY + """
                training { keep-work = true, blocks { training = 3, validation = 1 }, simulated.block-seconds = [16, 20] }
                """);
        Path model = folder.resolve("model");
        List<Object> train =
                List.of("train", "--profile", "coherent", "--model", layout, "--config", recipe, "--out", model);
        assertThat(Invocation.of(train, "--threads", 1).succeeded())
                .contains(PaperModel.networksIn(ModelFormat.read(layout)).hash(), "Trees:    5 of depth 5");
        String first = Files.readString(model.resolve("coherent.json"));

        Files.delete(model.resolve("model.json"));
        try (Stream<Path> files = Files.walk(model.resolve("training-work"))) {
            List<Path> stored = files.filter(file -> Files.isRegularFile(file) && !file.endsWith("edition"))
                    .sorted()
                    .toList();
            // A block's scores, a block's signals, and a block of slides.
            Files.delete(stored.get(0));
            Files.write(stored.get(5), new byte[9]);
            Files.delete(stored.get(stored.size() - 1));
        }
        Invocation.of(train, "--threads", 2).succeeded();
        assertThat(model.resolve("coherent.json")).hasContent(first);
        Invocation.of("train", "--model", layout, "--out", folder.resolve("other"))
                .assertRefused("--profile coherent");
    }

    @Test
    void refusesABadRecipeBeforeAnyWork() {
        Path model = folder.resolve("model");
        Invocation.of("train", "--set", "training.low-mass.batch=0", "--out", model)
                .assertRefused("training.low-mass.batch");
        assertThat(model).doesNotExist();
    }

    @Test
    void thePapersRecipeIsTheDefaultAndTheSmallOneIsValid() {
        Path conf = Path.of(System.getProperty("madgrav.root"), "conf");
        assertThat(Settings.defaults()
                        .withFile(conf.resolve("train-paper.conf"))
                        .render(key -> true))
                .isEqualTo(Settings.defaults().render(key -> true));
        assertThat(new Training(Settings.defaults().withFile(conf.resolve("train-small.conf"))))
                .isNotNull();
    }

    @Test
    void importsAndShowsTheAuthorsLayout() {
        Path layout = RandomModel.write(folder.resolve("layout"), 1);
        Path model = folder.resolve("model");
        Invocation.of("model", "import", layout, "--out", model).succeeded();
        assertThat(Invocation.of("model", "show", model).succeeded())
                .contains(PaperModel.networksIn(ModelFormat.read(layout)).hash(), "5 seeds");
        Invocation.of("model", "show", folder).assertRefused("not a finished model");
        Invocation.of("model", "fetch", "other", "--from", "http://127.0.0.1:1", "--cache", folder)
                .assertRefused("other", "authors");
    }
}
