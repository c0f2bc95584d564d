package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.report.Summary;
import org.madgrav.engine.run.BackgroundOrigin;

class BorrowedBackgroundTest {
    @TempDir
    Path folder;

    private Path search(Release release, String name, Path lender) {
        Path run = folder.resolve(name);
        Invocation.of(
                        "search",
                        release.strain(),
                        "--config",
                        Release.FIXTURES.resolve("conf/coherent.conf"),
                        "--background",
                        lender,
                        "--set",
                        "report.pictures=0",
                        "--out",
                        run)
                .succeeded();
        return run;
    }

    private static void assertSays(Path run, String words) {
        Summary summary = Summary.read(run.resolve("summary.json"));
        assertThat(summary.verdict()).contains(words);
        assertThat(summary.notes()).anyMatch(note -> note.contains(words));
        assertThat(run.resolve("report.html")).content(StandardCharsets.UTF_8).contains(words);
    }

    @Test
    void theRunThatMadeTheSlidesIsNamedAtAnyRemove() throws IOException {
        Release release = Release.in(folder);
        Path maker = release.copy("coherent", folder.resolve("maker"));
        String simulated = "borrowed from " + maker + ", whose strain is simulated";

        // The first release recorded a borrowing only in its settings.
        Path released = release.copy("coherent", folder.resolve("released"));
        Files.writeString(
                released.resolve("run.conf"), "slides.background = \"" + maker + "\"\n", StandardOpenOption.APPEND);
        Invocation.of("report", released).succeeded();
        assertThat(released.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains(simulated);
        Path second = search(release, "second", released);
        assertSays(second, simulated);

        Files.writeString(maker.resolve("summary.json"), "{}");
        assertThat(BackgroundOrigin.lentBy(released)).isEqualTo(new BackgroundOrigin(maker.toString(), false));
        Files.delete(maker.resolve("background.json"));
        assertThat(BackgroundOrigin.lentBy(released).statement()).contains(maker.toString(), "not known");
        assertSays(search(release, "third", second), simulated);
    }
}
