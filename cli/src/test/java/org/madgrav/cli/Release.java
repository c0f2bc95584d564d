package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A working copy of what the first release wrote, with the strain behind it. It reads files with no class of the
 * product, so that a change there cannot hide itself.
 */
record Release(Path folder) {
    static final Path ROOT =
            Path.of(System.getProperty("madgrav.root", "..")).toAbsolutePath().normalize();
    static final Path FIXTURES = ROOT.resolve("test-resources/release-1");
    static final long START = 1677721600;
    static final boolean WRITING_SURFACE = System.getenv("MADGRAV_WRITE_SURFACE") != null;

    private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);

    static Release in(Path folder) throws IOException {
        Release release = new Release(folder);
        Invocation.of(
                        List.of("simulate --duration 40 --seed 5 --signals 2 --snr 25 --glitches-per-hour 300"
                                .split(" ")),
                        "--out",
                        folder.resolve("data"))
                .succeeded();
        release.copy("psd", folder.resolve("psd"));
        return release;
    }

    /** Stored scores are named by the strain's bytes, whose last bits depend on the JVM's sine and exponential. */
    void requireTheSameStrain() throws IOException {
        assumeTrue(Set.of("amd64", "x86_64").contains(System.getProperty("os.arch")), "needs x86-64");
        List<String> hashes = new ArrayList<>();
        json(FIXTURES.resolve("coherent/summary.json"))
                .at("/provenance/input_sha256")
                .forEach(hash -> hashes.add(hash.asText()));
        assertThat(List.of(
                        sha256(files(folder.resolve("data/H1")).get(0)),
                        sha256(files(folder.resolve("data/L1")).get(0))))
                .as("simulate must give the release's strain for the same seed")
                .isEqualTo(hashes);
    }

    List<Object> strain() {
        return List.of("--h1", folder.resolve("data/H1"), "--l1", folder.resolve("data/L1"));
    }

    /** A copy of its own for each caller. */
    Path copy(String fixture) throws IOException {
        return copy(fixture, Files.createTempDirectory(folder, "copy"));
    }

    /** The copies are dated long ago, so that {@link #stamps} shows a file that is written again with the same bytes. */
    Path copy(String fixture, Path target) throws IOException {
        Path source = FIXTURES.resolve(fixture);
        for (Path file : files(source)) {
            Path copy = target.resolve(source.relativize(file));
            Files.createDirectories(copy.getParent());
            if (file.endsWith("run.conf") || file.endsWith("summary.json")) {
                Files.writeString(copy, Files.readString(file).replace("@WORK@", folder.toString()));
            } else {
                Files.copy(file, copy);
            }
            Files.setLastModifiedTime(copy, LONG_AGO);
        }
        return target;
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** Each file's date and hash. */
    static Map<Path, String> stamps(Path folder) throws IOException {
        Map<Path, String> stamps = new TreeMap<>();
        for (Path file : files(folder)) {
            stamps.put(folder.relativize(file), Files.getLastModifiedTime(file) + " " + sha256(file));
        }
        assertThat(stamps).isNotEmpty();
        return stamps;
    }

    private static String sha256(Path file) throws IOException {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static JsonNode json(Path file) throws IOException {
        return json(Files.readString(file));
    }

    static JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text);
    }

    /** The table has the fixture's rows and columns, and perhaps more columns. */
    static void assertTable(Path table, String fixture, String... corrected) throws IOException {
        List<String> actual = Files.readAllLines(table);
        List<String> expected = Files.readAllLines(FIXTURES.resolve(fixture));
        assertThat(actual).as(fixture).hasSameSizeAs(expected).hasSizeGreaterThan(1);
        List<String> columns = cells(expected.get(0));
        List<String> ours = cells(actual.get(0));
        assertThat(ours).as(fixture).containsAll(columns);
        for (int row = 1; row < expected.size(); row++) {
            for (String column : columns.stream()
                    .filter(name -> !List.of(corrected).contains(name))
                    .toList()) {
                assertValue(
                        fixture + ", row " + row + ", " + column,
                        cells(actual.get(row)).get(ours.indexOf(column)),
                        cells(expected.get(row)).get(columns.indexOf(column)));
            }
        }
    }

    static List<String> cells(String line) {
        return List.of(line.split(",", -1));
    }

    /** The JSON has the expected fields, and perhaps more. */
    static void assertFields(String where, JsonNode actual, JsonNode expected) {
        if (expected.isObject()) {
            expected.fieldNames()
                    .forEachRemaining(name -> assertFields(where + "." + name, actual.path(name), expected.get(name)));
        } else if (expected.isArray()) {
            assertThat(actual.size()).as(where).isEqualTo(expected.size());
            for (int i = 0; i < expected.size(); i++) {
                assertFields(where + "[" + i + "]", actual.path(i), expected.get(i));
            }
        } else if (!where.endsWith(".madgrav_version")) {
            assertValue(where, actual.asText(), expected.asText());
        }
    }

    /** Another vector width sums in another order, so computed numbers get a tolerance. */
    private static void assertValue(String where, String actual, String expected) {
        String number = "-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?";
        if (!expected.matches(number) || !actual.matches(number)) {
            assertThat(actual).as(where).isEqualTo(expected);
            return;
        }
        double value = Double.parseDouble(expected);
        double size = Math.abs(value);
        // A GPS time must hold to milliseconds; a σ near zero is a difference, and so has an absolute error.
        double tolerance = size > 1e9 ? 2e-3 : 1e-3 * (size < 1e-3 ? size : Math.max(1, size));
        assertThat(Double.parseDouble(actual)).as(where).isCloseTo(value, within(tolerance));
    }

    /** The path of every field, after a prefix. */
    static Set<String> fieldNames(String prefix, JsonNode json) {
        Set<String> names = new TreeSet<>();
        if (json.isArray()) {
            json.forEach(element -> names.addAll(fieldNames(prefix + "[]", element)));
        }
        json.fieldNames().forEachRemaining(name -> {
            names.add(prefix + "/" + name);
            // Its keys are the inputs' paths.
            if (!name.equals("input_sha256")) {
                names.addAll(fieldNames(prefix + "/" + name, json.get(name)));
            }
        });
        return names;
    }

    /** Every line of a list under surface/ is still among {@code present}. */
    static void assertKept(String list, Collection<String> present) throws IOException {
        Path file = FIXTURES.resolve("surface/" + list + ".txt");
        if (WRITING_SURFACE) {
            Files.createDirectories(file.getParent());
            Files.write(file, new TreeSet<>(present));
        }
        List<String> released = Files.readAllLines(file);
        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(line -> !present.contains(line)))
                .as("released %s that are gone or changed", list)
                .isEmpty();
    }
}
