package org.madgrav.engine.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.gwosc.Catalog;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.testing.Refusals;

class RunInputsTest {
    private static final KnownEvents.Measured EVENT = new KnownEvents.Measured(1126259462.5, 66.25, 24.5);

    @TempDir
    Path folder;

    @Test
    void shardsShareOutEveryBlockOnce() {
        List<Integer> blocks = IntStream.range(0, 10).boxed().toList();
        for (int count : new int[] {1, 3, 10, 17}) {
            assertThat(IntStream.rangeClosed(1, count)
                            .boxed()
                            .flatMap(number -> new Shard(number, count).of(blocks).stream()))
                    .containsExactlyElementsOf(blocks);
        }
    }

    @Test
    void aRememberedHashDoesNotHideAChangeThatKeepsSizeAndDate() throws Exception {
        Path file = Files.writeString(folder.resolve("strain"), "before");
        Path memory = folder.resolve("hashes");
        Thread.sleep(2100);
        assertThat(InputHashes.of(file, memory)).isEqualTo(Digest.ofFile(file));
        assertThat(memory).isNotEmptyDirectory();
        FileTime modified = Files.getLastModifiedTime(file);
        Files.setLastModifiedTime(Files.writeString(file, "after!"), modified);
        Thread.sleep(2100);
        assertThat(InputHashes.of(file, memory)).isEqualTo(Digest.ofFile(file));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gps,total_mass_source,snr\n1126259462.5,66.25,24.5\n1126259999,,9\n",
                "My events\r\n\r\nSNR;GPS;total_mass_source\r\n24,5;2015-09-14 09:50:45,5;66,25\r\n;;\r\n",
                "name,gps,catalog,mass_1_source,mass_2_source,network_matched_filter_snr\nGW150914,1126259462.5,GWTC-1-confident,36,30.25,24.5\n151008,1128348574.5,GWTC-1-marginal,9,9,9\n"
            })
    void knownEventsComeFromATableOrACatalogue(String text) throws IOException {
        assertThat(KnownEvents.read(Files.writeString(folder.resolve("events.csv"), text, StandardCharsets.UTF_16)))
                .containsExactly(EVENT);
    }

    @Test
    void aTableWhoseTimesWereRoundedIsRefused() {
        assertRefused(
                () -> KnownEvents.read(Files.writeString(
                        folder.resolve("events.csv"), "gps,total_mass_source,snr\n1.12626E+09,66,24\n")),
                "events.csv",
                "lost its last digits");
    }

    @Test
    void damagedTablesAreRefusedCleanly() throws IOException {
        byte[] text = "gps,total_mass_source,snr\n1126259462.5,66.25,\"24.5\"\n".getBytes(StandardCharsets.UTF_8);
        Refusals.assertSurvivesMutation(
                text, 200, damaged -> KnownEvents.read(Files.write(folder.resolve("events.csv"), damaged)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gps,total_mass_source,snr\n#REF!,66,24\n",
                "gps,name,network_matched_filter_snr\n#REF!,GW150914,24\n"
            })
    void aSpreadsheetsErrorIsNotTakenForAComment(String text) {
        assertRefused(
                () -> KnownEvents.read(Files.writeString(folder.resolve("events.csv"), text)), "events.csv", "#REF!");
    }

    @Test
    void aRowOfTotalsIsNoEvent() throws IOException {
        Path file = Files.writeString(
                folder.resolve("events.csv"), "name,gps\nGW150914,1126259462.5\nTotal,1126259462.5\n");
        assertThat(Catalog.read(file).events()).extracting(CatalogEvent::name).containsExactly("GW150914");
    }
}
