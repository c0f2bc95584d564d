package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.testing.Shared;

/** Compiles and runs the program in docs/library.md, as it stands there. */
class LibraryExampleTest {
    @TempDir
    Path folder;

    @Test
    void theExampleSearchesItsFiles() throws Exception {
        String page = Files.readString(Shared.projectRoot().resolve("docs/library.md"));
        Path source = Files.writeString(
                folder.resolve("Example.java"), page.split("```java\n")[1].split("```")[0]);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();

        Invocation.of("simulate", "--duration", 32, "--signals", 1, "--snr", 25, "--out", folder)
                .succeeded();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream original = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            String[] arguments = Stream.of("H1", "L1", "run")
                    .map(name -> folder.resolve(name).toString())
                    .toArray(String[]::new);
            loader.loadClass("Example").getMethod("main", String[].class).invoke(null, (Object) arguments);
        } finally {
            System.setOut(original);
        }
        double merger = CsvFile.read(folder.resolve("injections.csv")).numbers("gps")[0];
        List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
        assertThat(lines.get(0)).contains("29 s of data");
        assertThat(Double.parseDouble(lines.get(1).split(": at most ")[0])).isCloseTo(merger, within(0.1));
    }
}
