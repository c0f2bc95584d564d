package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.testing.Shared;

/** Real mergers in the forms in which other software leaves strain, spectra and lists. */
class UsersFilesTest {
    private static final String GW150914 =
            "--h1 data/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5 --l1 data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5 ";
    private static final String GW170104 =
            "--h1 data/strain/H-H1_LOSC_4_V1-1167559920-32.hdf5 --l1 data/strain/L-L1_LOSC_4_V1-1167559920-32.hdf5 ";

    @TempDir
    Path folder;

    @TempDir
    Path lists;

    private CsvFile search(String arguments, Object... more) {
        List<Object> words = Arrays.stream(arguments.split(" ", -1))
                .<Object>map(word -> word.contains("/") ? Shared.path(word) : word)
                .toList();
        Invocation.of("search", words, List.of(more), "--out", folder).succeeded();
        return CsvFile.read(folder.resolve("candidates.csv"));
    }

    @ParameterizedTest
    @CsvSource({
        "1167559936.6, 12.3, 15.6, " + GW170104 + "--psd-h1 faults/spectrum-band/H1-to-1024.txt"
                + " --psd-l1 faults/spectrum-band/L1-to-1024.txt",
        "1126259462.4, 13.3, 17.0, --h1 faults/scaled-and-high-passed/H1.hdf5 --l1 faults/scaled-and-high-passed/L1.hdf5",
        "1126259462.4, 13.3, 17.0, --h1 faults/hdf5-layouts/groups.hdf5 --l1 faults/hdf5-layouts/store.hdf5"
                + " --segments faults/tables/segments-with-index.csv",
        "1167559936.6, 12.3, 15.6, " + GW170104
                + "--psd-h1 faults/spectrum-band/H1-from-30.txt --psd-l1 faults/spectrum-band/L1-from-30.txt",
        "1167559936.6, 12.3, 15.6, " + GW170104
                + "--psd-h1 faults/spectrum-band/H1-pycbc.hdf --psd-l1 faults/json-xml-lists/psd.xml"
                + " --segments faults/json-xml-lists/timeline.json faults/json-xml-lists/segments.xml"
    })
    void theMergerIsFound(double gps, double cleanInEdition1, double cleanInEdition2, String arguments) {
        Map.of(1, cleanInEdition1, 2, cleanInEdition2).forEach((edition, clean) -> {
            CsvFile candidates = search(arguments, "--set", "edition=" + edition);
            assertThat(candidates.numbers("gps")[0]).isCloseTo(gps, within(0.6));
            assertThat(candidates.numbers("ln_lambda")[0]).isCloseTo(clean, within(1.0));
        });
        assertThat(Json.read(folder.resolve("summary.json")).toString().contains("starts at 30 Hz"))
                .isEqualTo(arguments.contains("from-30"));
    }

    @Test
    void thePaperProfileWarnsOfTheBandThatASpectrumLacks() {
        search(GW170104 + "--profile paper --psd-h1 faults/spectrum-band/H1-to-1024.txt");
        assertThat(folder.resolve("summary.json")).content().contains("ends at 1024 Hz", "may hide mergers");
    }

    @Test
    void aTableOfNamesAndTimesNamesTheMerger() {
        CsvFile candidates = search(
                GW150914 + "--segments faults/tables/segments-with-label.csv",
                "--set",
                "catalog.file=" + Shared.path("faults/tables/events.csv"));
        assertThat(candidates.texts("catalog_event")).startsWith("GW150914");
    }

    @Test
    void aVetoRemovesTheMergerAndOnlyItsOwnDetectorsTime() throws IOException {
        Path early = Files.writeString(lists.resolve("early.txt"), "1126259446 1126259447\n");
        assertThat(search(GW150914 + "--vetoes faults/json-xml-lists/veto.json", "--vetoes-l1", early)
                        .rows())
                .isEmpty();
        assertThat(Json.read(folder.resolve("summary.json")).toString())
                .contains("H1: vetoed by veto.json", "L1: vetoed by early.txt")
                .doesNotContain("L1: vetoed by veto.json", "H1: vetoed by early.txt");
    }
}
