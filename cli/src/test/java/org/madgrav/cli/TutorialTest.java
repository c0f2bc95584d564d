package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.testing.Shared;

/** Runs docs/tutorial.md as it stands, and compares what each block prints with the text block that follows it. */
class TutorialTest {
    private static final Pattern BLOCK =
            Pattern.compile("```(sh|python)\\n(.*?)```\\n(?:\\n```text\\n(.*?)```)?", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

    @TempDir
    Path folder;

    @Test
    void everyBlockPrintsWhatThePageSays() throws Exception {
        List<MatchResult> blocks = BLOCK.matcher(
                        Files.readString(Shared.projectRoot().resolve("docs/tutorial.md")))
                .results()
                .toList();
        assertThat(blocks.stream().map(block -> block.group(1))).contains("sh", "python");
        List<MatchResult> python = new ArrayList<>();
        for (MatchResult block : blocks) {
            if (block.group(1).equals("python")) {
                python.add(block);
            } else {
                String printed = block.group(2).lines().map(this::run).collect(Collectors.joining());
                assertAlike(printed, Objects.requireNonNullElse(block.group(3), printed));
            }
        }

        Optional<String> interpreter = Stream.of("python3", "/usr/bin/python3")
                .filter(TutorialTest::hasLibraries)
                .findFirst();
        assumeTrue(interpreter.isPresent(), "needs Python with pandas and healpy");
        Process script = new ProcessBuilder(
                        interpreter.get(),
                        "-c",
                        python.stream().map(block -> block.group(2)).collect(Collectors.joining()))
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertAlike(
                new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8),
                python.stream().map(block -> block.group(3)).collect(Collectors.joining()));
        assertThat(script.waitFor()).isZero();
    }

    private String run(String line) {
        assertThat(line).startsWith("madgrav ");
        return Invocation.of(Arrays.stream(line.split(" "))
                        .skip(1)
                        .map(word -> word.startsWith("tutorial/") ? folder.resolve(word) : word)
                        .toList())
                .succeeded()
                .replace(folder + "/", "");
    }

    private static boolean hasLibraries(String interpreter) {
        try {
            return new ProcessBuilder(interpreter, "-c", "import healpy, pandas")
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }

    /** Other processors round differently, so numbers need only be close. */
    private static void assertAlike(String printed, String page) {
        assertThat(NUMBER.matcher(printed).replaceAll("#"))
                .as(printed)
                .isEqualToIgnoringWhitespace(NUMBER.matcher(page).replaceAll("#"));
        double[] seen = numbers(printed);
        double[] written = numbers(page);
        for (int i = 0; i < seen.length; i++) {
            assertThat(seen[i])
                    .as(printed)
                    .isCloseTo(written[i], within(written[i] > 1e9 ? 0.01 : 0.02 + 0.05 * Math.abs(written[i])));
        }
    }

    private static double[] numbers(String text) {
        return NUMBER.matcher(text)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }
}
