package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher of an unpacked archive, mostly with a Java that only prints its arguments. */
class LauncherTest {
    private static final Path ROOT = Path.of(System.getProperty("madgrav.root"));

    @TempDir
    Path folder;

    @BeforeEach
    void unpack() throws IOException {
        for (String name : List.of("bin", "lib", "jdk/bin", "jdk/lib")) {
            Files.createDirectories(folder.resolve(name));
        }
        for (String name : List.of("madgrav", "bin/launch.sh", "bin/classes.sh")) {
            Files.copy(ROOT.resolve(name), folder.resolve(name));
        }
        Files.writeString(folder.resolve("lib/a.jar"), "");
        Files.writeString(folder.resolve("jdk/lib/modules"), "");
        Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"17.0.1\"\n");
        Path java = Files.writeString(folder.resolve("jdk/bin/java"), """
                #!/bin/sh
                case "$*" in *-Xshare:dump*) echo made >>"$HOME/dumps"; touch new ;; esac
                echo "$*"
                """);
        assertThat(java.toFile().setExecutable(true)).isTrue();
    }

    private Invocation bash(String script) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder bash = new ProcessBuilder("bash", "-c", script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        bash.environment().keySet().retainAll(List.of("PATH"));
        bash.environment()
                .putAll(Map.of(
                        "HOME",
                        folder.toString(),
                        "JAVA_HOME",
                        folder.resolve("jdk").toString(),
                        "MADGRAV_CLASS_ARCHIVE",
                        "off"));
        return new ChildJvm(bash.start(), out, err).finish();
    }

    @Test
    void theCollectorFollowsTheThreadsUnlessTheUserNamesOne() throws Exception {
        for (String form : List.of(
                "--threads N", "--threads=N", "--set threads=N", "--set=threads=N", "--threads N --set threads=7")) {
            assertThat(bash("bash madgrav search " + form.replace("N", "1")).succeeded())
                    .contains("UseSerialGC");
            assertThat(bash("bash madgrav search " + form.replace("N", "6")).succeeded())
                    .contains("UseParallelGC", "-Xmn224m")
                    .doesNotContain("Serial");
        }
        assertThat(bash("MADGRAV_JAVA_OPTS=-Xmx200m bash madgrav --threads 64").succeeded())
                .doesNotContain("-Xms");
        assertThat(bash("MADGRAV_JAVA_OPTS=-XX:+UseG1GC bash madgrav --threads 1")
                        .succeeded())
                .contains("UseG1GC")
                .doesNotContain("Serial", "Parallel");
    }

    @Test
    void noFlagNeedsBraceExpansion() throws Exception {
        assertThat(bash("bash +B madgrav").succeeded().split(" "))
                .filteredOn(flag -> flag.contains("dontinline"))
                .hasSize(10);
    }

    @Test
    void theArchiveIsMadeOnceForEachSetOfJarsAndIsNotNeeded() throws Exception {
        String script = """
                unset MADGRAV_CLASS_ARCHIVE
                settle() { while ls -d .cache/madgrav/classes/*.work >/dev/null 2>&1; do sleep 0.05; done; }
                for start in 1 2 3; do bash madgrav >/dev/null & done; wait; settle
                bash madgrav
                echo changed >lib/a.jar
                bash madgrav >/dev/null; settle
                XDG_CACHE_HOME=/dev/null/unwritable bash madgrav
                """;
        Invocation starts = bash(script);
        assertThat(starts.succeeded().lines().map(line -> line.contains("SharedArchiveFile")))
                .containsExactly(true, false);
        assertThat(starts.err()).isEmpty();
        assertThat(Files.readAllLines(folder.resolve("dumps"))).hasSize(2);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aLimitOnAddressSpaceIsMetOrExplained() throws Exception {
        String real = "export JAVA_HOME='" + System.getProperty("java.home") + "'; ";
        bash(real + "ulimit -v 500000; bash madgrav --version").assertRefused("ulimit -v", "1200 MB");
        bash(real + "ulimit -v 2000000; MADGRAV_JAVA_OPTS=-Xmx6g bash madgrav --version")
                .assertRefused("ulimit -v", "MADGRAV_JAVA_OPTS");
        assertThat(bash(real + "ulimit -v 2000000; . bin/launch.sh; find_java; launch lib -version")
                        .err())
                .contains("64-Bit");
    }
}
