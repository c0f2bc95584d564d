package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.input.StrainFiles;
import org.madgrav.engine.testing.RandomModel;

/** Four blocks of simulated strain with one loud signal, untrained networks, and thresholds that give candidates. */
record SmallSearch(Path folder, Path h1, Path l1, Path model, Path config) {
    static final long START = SimulationSettings.DEFAULT_START_GPS;
    static final int SECONDS = 42;
    static final String SETTINGS = """
            standardise = data
            whitening.block-seconds = 16
            trigger { sigma-net = 2.5, cluster-seconds = 1 }
            cuts { local-asd-seconds = 4, max-sigma-net = 1000 }
            far { exact-count = 2, threshold-per-year = 1e6, exact-below-per-year = 0 }
            slides.years = 4e-6
            """;

    static SmallSearch in(Path folder) throws IOException {
        Path data = folder.resolve("data");
        Invocation.of("simulate", "--duration", SECONDS, "--seed", 3, "--signals", 1, "--snr", 60, "--out", data)
                .succeeded();
        return new SmallSearch(
                folder,
                StrainFiles.expand(data.resolve("H1")).get(0),
                StrainFiles.expand(data.resolve("L1")).get(0),
                RandomModel.write(folder.resolve("model"), 1),
                Files.writeString(folder.resolve("search.conf"), SETTINGS));
    }

    /** The command without any strain. */
    List<Object> method(Path run) {
        return List.of("search", "--model", model, "--config", config, "--out", run);
    }

    Invocation search(Path run, Object... more) {
        return Invocation.of(
                method(run),
                "--h1",
                h1,
                "--l1",
                l1,
                Stream.of(more)
                        .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                        .toList());
    }

    static Path copy(Path run, String name) throws IOException {
        Path copy = run.resolveSibling(name);
        try (Stream<Path> files = Files.walk(run)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(run.relativize(file).toString()));
            }
        }
        return copy;
    }

    static List<Path> files(Path run, String pattern) throws IOException {
        try (Stream<Path> files = Files.walk(run)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern))
                    .sorted()
                    .toList();
        }
    }

    /** The stages that the last search in a folder had work for. */
    static List<String> stages(Path run) {
        return Json.read(run.resolve("timings.json")).path("stages").findValuesAsText("name");
    }

    static void assertSameResults(Path run, Path expected) {
        for (String name : List.of("candidates.csv", "triggers.csv", "background.json", "figures.json")) {
            assertThat(run.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
        }
    }
}
