package org.madgrav.engine.strain.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;
import static org.madgrav.engine.testing.StrainFixtures.noise;
import static org.madgrav.engine.testing.StrainFixtures.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.input.StrainInfo;
import org.madgrav.engine.testing.NpzWriter;
import org.madgrav.engine.testing.StrainFixtures;
import org.madgrav.engine.testing.Zips;

class TextStrainTest {
    private static final long T0 = 1_200_000_000;
    private static final double[] NOISE = noise(1, 3 * 4096);
    private static final String HEADER =
            "# Strain for H1\n# This file has 4096 samples per second\n# starting GPS 1200000000 duration 3\n";
    private static final String GWOSC =
            Arrays.stream(NOISE).mapToObj(value -> value + "\n").collect(Collectors.joining("", HEADER, ""));
    private static final String COLUMNS = IntStream.range(0, NOISE.length)
            .mapToObj(i -> String.format(Locale.ROOT, "%.6f %s\n", T0 + i / 4096.0, NOISE[i]))
            .collect(Collectors.joining());

    @TempDir
    Path folder;

    private static double[] readAll(Path file) {
        try (var strain = StrainFixtures.open(Detector.H1, List.of(file))) {
            assertThat(strain.segments()).containsExactly(new Segment(T0, T0 + 3));
            return read(strain, T0, T0 + 3);
        }
    }

    private double[] readAll(String text) throws IOException {
        return readAll(Files.writeString(folder.resolve("a.txt"), text));
    }

    @Test
    void readsGwoscTextPlainOrGzipped() throws IOException {
        assertThat(readAll(GWOSC)).isEqualTo(NOISE);
        assertThat(readAll(GWOSC.replace('.', ',').replace("\n", "\r\n"))).isEqualTo(NOISE);
        var packed = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(packed)) {
            gzip.write(GWOSC.getBytes(StandardCharsets.UTF_8));
        }
        Path file = folder.resolve("misnamed.hdf5");
        assertThat(readAll(Files.write(file, packed.toByteArray()))).isEqualTo(NOISE);
        assertRefused(() -> readAll(Files.write(file, Arrays.copyOf(packed.toByteArray(), 90_000))), "truncated");
    }

    @Test
    void readsTwoColumns() throws IOException {
        assertThat(readAll(COLUMNS)).isEqualTo(NOISE);
        assertThat(readAll("time;strain\n" + COLUMNS.replace(' ', ';').replace('.', ',')))
                .isEqualTo(NOISE);
    }

    @Test
    void readsTheAuthorsNpz() {
        var arrays = Map.of(
                "strain.npy", NpzWriter.npy("<f4", false, "(" + NOISE.length + ",)", NOISE),
                "gps_start.npy", NpzWriter.npy("<f8", false, "()", T0),
                "fs.npy", NpzWriter.npy("<i8", false, "()", 4096));
        assertThat(readAll(Zips.write(folder.resolve("event_H1.npz"), arrays)))
                .isEqualTo(Arrays.stream(NOISE).map(value -> (float) value).toArray());
    }

    @Test
    void refusesTextThatIsCutOrInconsistent() {
        assertRefused(() -> readAll(GWOSC.substring(0, GWOSC.indexOf('\n', 9000) + 1)), "truncated", "of its 12288");
        assertRefused(() -> readAll(GWOSC.substring(0, GWOSC.length() - 6)), "within its last number");
        assertRefused(() -> readAll(GWOSC + "1e-21\n"), "more samples");
        assertRefused(() -> readAll(GWOSC.replace("duration 3", "duration 999999999")), "limit");
        assertRefused(() -> readAll(GWOSC.replace("H1", "V1")), "holds V1 data");
        assertRefused(() -> readAll(GWOSC.substring(HEADER.length())), "no GWOSC header");
        assertRefused(() -> readAll(COLUMNS.replaceFirst("1200000001.000000 .*\n", "")), "line 4097", "even steps");
        assertRefused(() -> readAll("10 1e-23\n10.25 1e-23\n10.5 1e-23\n"), "sampled at 4.0 Hz");
        assertRefused(() -> readAll("\1\2\3\4\0\0\0"), "binary data", "strain in a known format");
    }

    @Test
    void damagedTextIsRefusedCleanly() throws IOException {
        String small = HEADER.replace("4096", "1024").replace("duration 3", "duration 1") + "1e-9\n".repeat(1024);
        for (String text : List.of(small, COLUMNS.substring(0, 400))) {
            assertSurvivesMutation(
                    text.getBytes(StandardCharsets.UTF_8),
                    100,
                    damaged -> StrainInfo.of(Files.write(folder.resolve("a"), damaged)));
        }
    }
}
