package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.settings.Settings;

/** What the command line and the archive's pages tell a user who has no checkout. */
class HelpTest {
    private static final Path ROOT = Path.of(System.getProperty("madgrav.root"));

    @TempDir
    Path folder;

    @Test
    void helpDescribesAnyCommand() {
        assertThat(Invocation.of("help").succeeded())
                .isEqualTo(Invocation.of("--help").succeeded());
        assertThat(Invocation.of("help", "model", "import").succeeded())
                .isEqualTo(Invocation.of("model", "import", "--help").succeeded());
        Invocation.of("help", "serch").assertRefused("did you mean search?");
    }

    @Test
    void aMisspeltOptionIsNeverTakenForAValue() {
        for (String option : List.of("--h1", "--l1", "--segments", "--vetoes", "--gps")) {
            for (String typo : List.of("--profle", "--porfile=paper")) {
                Invocation.of("search", "--out", folder, option, "1", typo, "paper")
                        .assertRefused("Unknown option", "did you mean --profile?");
                Invocation.of("search", "--out", folder, option, typo)
                        .assertRefused("Unknown option", "did you mean --profile?");
            }
        }
        Invocation.of("info", "a", "--hlep").assertRefused("did you mean --help?");
    }

    @Test
    void settingsPrintsEveryDefaultWithItsComment() {
        String text = Invocation.of("settings").succeeded();
        assertThat(ConfigFactory.parseString(text).resolve())
                .isEqualTo(ConfigFactory.parseString(Settings.defaults().render(key -> true)));
        assertThat(text).contains("# Threads that compute", "# Blocks of noise for each purpose");
    }

    @Test
    void bashCompletesCommandsAndOptions() throws Exception {
        Path script = Files.writeString(
                folder.resolve("completion"), Invocation.of("completion").succeeded());
        Process bash = new ProcessBuilder("bash", "-c", """
                . "$0"
                try() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*; _complete_madgrav; echo "${COMPREPLY[@]}"; }
                try madgrav sens
                try madgrav search --prof
                """, script.toString()).start();
        assertThat(bash.inputReader(StandardCharsets.UTF_8).lines()).containsExactly("sensitivity", "--profile");
    }

    @Test
    void everyLinkLeadsToSomethingInTheArchive() throws IOException {
        List<Path> shipped = Pattern.compile("<include>([^<*]+)")
                .matcher(Files.readString(ROOT.resolve("cli/src/assembly/distribution.xml")))
                .results()
                .map(match -> ROOT.resolve(match.group(1)).normalize())
                .toList();
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(Stream.of(ROOT.resolve("README.md")), docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList()) {
                Matcher link = Pattern.compile("]\\((?!https?:)([^)#]+)").matcher(Files.readString(page));
                while (link.find()) {
                    Path target = page.resolveSibling(link.group(1)).normalize();
                    assertThat(target)
                            .as("%s links to %s", page, link.group(1))
                            .exists()
                            .matches(path -> shipped.stream().anyMatch(path::startsWith));
                }
            }
        }
    }
}
