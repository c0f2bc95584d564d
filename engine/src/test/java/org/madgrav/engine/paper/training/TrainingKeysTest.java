package org.madgrav.engine.paper.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.engine.work.Workers;

/** If one of these names changes, users' interrupted training starts again from nothing. */
class TrainingKeysTest {
    private static final String RECIPE = """
            training {
              blocks { training = 1, validation = 1, calibration = 1 }
              windows-per-block = 3
              simulated.block-seconds = [16, 20]
              autoencoder.bottleneck = 20
              reconstruction { epochs = 1, epoch-steps = 2, batch = 2 }
              margin { epochs = 2, epoch-steps = 1, batch = 2, populations = [low-mass, stellar, ultramassive] }
              glitch-arm { epochs = 1, epoch-steps = 2, batch = 2, seeds = 2, sigma-strata = [-1000] }
              specialists.min-sigma = -1000
              high-mass { epochs = 1, epoch-steps = 1, batch = 1, total-mass = [0, 400] }
              low-mass { epochs = 1, epoch-steps = 1, batch = 1, total-mass = [0, 400] }
            }
            """;

    @TempDir
    private Path folder;

    @Test
    void storedWorkHasTheNamesThatTheFirstReleaseGaveIt() throws IOException {
        Settings settings = Settings.defaults().withFile(Files.writeString(folder.resolve("tiny.conf"), RECIPE));
        Path work = folder.resolve("work");
        Workers workers = Workers.inline();
        new Training(settings)
                .networks(
                        NoiseSource.open(settings, workers),
                        work,
                        folder.resolve("curves.csv"),
                        workers,
                        workers,
                        (stage, steps, job) -> job.accept(() -> {}));
        assertThat(work.toFile().list())
                .containsExactlyInAnyOrder(
                        "examples-6fd1069415b0c4a7",
                        "reconstruction-37bcf79f16d4b830.safetensors",
                        "margin-9339a3bcbcd5147f.safetensors",
                        "errors-9339a3bcbcd5147f.safetensors",
                        "glitch-arm-0-03be709064174169.safetensors",
                        "glitch-arm-1-03be709064174169.safetensors",
                        "high-mass-fb00a749a6485443.safetensors",
                        "low-mass-cc39997bd9faa830.safetensors");
    }
}
