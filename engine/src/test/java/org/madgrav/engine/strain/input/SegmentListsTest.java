package org.madgrav.engine.strain.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.testing.Shared;

class SegmentListsTest {
    @TempDir
    Path folder;

    private Path list(String text) throws IOException {
        return Files.writeString(folder.resolve("list.txt"), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1126259446 1126259478\n1126259500 1126259600\n",
                "# seg start stop duration\r\n0 1126259500 1126259600 100\r\n\r\n1 1126259446 1126259478 32",
                "\uFEFFO1 segments\nstart,end\n1126259446,1126259478\n,\n\"1126259500\", \"1126259600\"\n",
                "start;end;duration\r1126259445,5;1126259478,25;32,75\r1126259500;1126259600;100\r",
                "1.126259446e+09\t1.126259460500e+09\n1126259460.5 1126259478 # lock\n1126259500 1126259600\n",
                "2015-09-14 09:50:29 UTC,2015-09-14T09:51:01Z\n2015-09-14 09:51:23 2015-09-14 09:53:03\n"
            })
    void readsListsHoweverTheyWereSaved(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE")) {
            Path file = Files.writeString(folder.resolve("list.txt"), text, Charset.forName(charset));
            assertThat(SegmentLists.read(file))
                    .containsExactly(new Segment(1126259446, 1126259478), new Segment(1126259500, 1126259600));
        }
    }

    @Test
    void vetoesRoundOutwardsAndMayBeEmpty() throws IOException {
        assertThat(SegmentLists.readVetoes(list("100.75 101.25\n"))).containsExactly(new Segment(100, 102));
        assertThat(SegmentLists.readVetoes(list("# none\n"))).isEmpty();
        assertThat(SegmentLists.readVetoes(list(""))).isEmpty();
        assertRefused(() -> SegmentLists.readVetoes(list("<?xml?>\n<LIGO_LW>\n")), "not a segment list");
    }

    @Test
    void refusesRowsThatMakeNoSense() {
        assertRefused(() -> SegmentLists.read(list("10 20\n1126259446 32\n")), "list.txt, line 2", "before its start");
        assertRefused(() -> SegmentLists.read(list("10 20 11\n")), "duration 11");
        assertRefused(() -> SegmentLists.read(list("10 20 10\n30 4")), "line 2", "expected start, end and duration");
        assertRefused(() -> SegmentLists.read(list("1.12626E+09 1.12627E+09\n")), "lost its last digits");
        assertRefused(() -> SegmentLists.read(list("l126259446 1126259478\n")), "line 1", "neither GPS");
        for (String cell : List.of("n/a,", "#DIV/0!,", ";")) {
            assertRefused(() -> SegmentLists.read(list(cell + "1126259478\n1126259500 1126259600\n")), "line 1");
        }
        assertRefused(() -> SegmentLists.readVetoes(list("about 1126259446.5,1126259478.25\n")), "line 1");
        assertRefused(() -> SegmentLists.read(list("43556.625,43556.677\n")), "day number");
        assertRefused(() -> SegmentLists.read(list("start end\n")), "no segments");
    }

    @Test
    void damagedListsAreRefusedCleanly() throws IOException {
        byte[] text = "# list\n100 200.5 100.5\n2015-09-14T09:50:29 1126259478 32\n".getBytes(StandardCharsets.UTF_8);
        assertSurvivesMutation(text, 400, damaged -> SegmentLists.read(Files.write(folder.resolve("a"), damaged)));
    }

    @ParameterizedTest
    @CsvSource({"o3a, 725, 106.8", "o3b, 556, 96.4"})
    void givesThePapersCoincidentTime(String run, int count, double days) {
        List<Segment> both = Segments.intersect(
                SegmentLists.read(Shared.path("data/segments/" + run + "_H1_times.dat")),
                SegmentLists.read(Shared.path("data/segments/" + run + "_L1_times.dat")));
        List<Segment> analysed = Segments.atLeast(both, 16);
        assertThat(analysed).hasSize(count);
        assertThat(Segments.totalSeconds(analysed) / 86400.0).isCloseTo(days, within(0.05));
    }
}
