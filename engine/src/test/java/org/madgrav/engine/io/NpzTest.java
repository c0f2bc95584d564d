package org.madgrav.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.NpzWriter.npy;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.testing.Zips;

class NpzTest {
    private static final byte[] MATRIX = npy("<f4", false, "(2, 3)", 1, 2, 3, 4, 5, 6);

    @TempDir
    Path folder;

    private double[] read(byte[] npy) {
        try (Npz npz = Npz.open(Zips.write(folder.resolve("one.npz"), Map.of("a.npy", npy)))) {
            return npz.values("a");
        }
    }

    @Test
    void readsArraysAndScalarsByName() {
        var arrays = Map.of("H1.npy", MATRIX, "fs.npy", npy("<i8", false, "()", 4096));
        try (Npz npz = Npz.open(Zips.write(folder.resolve("a.npz"), arrays))) {
            assertThat(npz.names()).containsExactly("H1", "fs");
            assertThat(npz.shape("H1")).containsExactly(2, 3);
            assertThat(npz.values("H1")).containsExactly(1, 2, 3, 4, 5, 6);
            assertThat(npz.scalar("fs")).isEqualTo(4096);
            assertRefused(() -> npz.values("L1"), "no array 'L1'", "H1, fs");
        }
    }

    @Test
    void honoursByteOrderAndColumnOrder() throws IOException {
        assertThat(read(npy(">f8", true, "(2, 3)", 1, 4, 2, 5, 3, 6))).containsExactly(1, 2, 3, 4, 5, 6);
    }

    @Test
    void refusesObjectsAndAbsurdSizes() {
        assertRefused(() -> read(npy("|O", false, "(1,)", 1)), "not real numbers");
        assertRefused(() -> read(npy("<f8", false, "(999999999, 999999999)", 1)), "claims");
    }

    @Test
    void damagedFilesAreRefusedCleanly() throws IOException {
        assertSurvivesMutation(MATRIX, 400, this::read);
        Path file = Zips.write(folder.resolve("a.npz"), Map.of("H1.npy", MATRIX));
        assertSurvivesMutation(Files.readAllBytes(file), 400, damaged -> {
            try (Npz npz = Npz.open(Files.write(file, damaged))) {
                assertThat(npz.values("H1")).containsExactly(1, 2, 3, 4, 5, 6);
            }
        });
    }
}
