package org.madgrav.engine.strain.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.madgrav.engine.strain.Detector.H1;
import static org.madgrav.engine.strain.Detector.L1;
import static org.madgrav.engine.testing.Refusals.assertRefused;
import static org.madgrav.engine.testing.Refusals.assertSurvivesMutation;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.testing.Shared;
import org.madgrav.engine.testing.StrainFixtures;

class SegmentListsTest {
    private static final String XML = """
        <?xml version='1.0' encoding='utf-8'?>
        <!DOCTYPE LIGO_LW SYSTEM "ligolw_dtd.txt">
        <LIGO_LW>
        <Table Name="segment_definer:table">
          <Column Name="segment_definer:segment_def_id" Type="ilwd:char"/><Column Name="ifos" Type="lstring"/>
          <Column Name="name" Type="lstring"/><Column Name="comment" Type="lstring"/>
          <Stream Name="segment_definer:table" Delimiter="," Type="Local">
            "def:0","H1","READY","a \\"quoted\\", comma",
            "def:1","H1,L1","RESULT",,
            "def:2","V1","RESULT",,
          </Stream>
        </Table>
        <Table Name="segment_summary:table">
          <Column Name="start_time"/><Column Name="end_time"/><Stream Delimiter=",">1,2000000000</Stream>
        </Table>
        <Table Name="segmentgroup:segment:table">
          <Column Name="end_time"/><Column Name="end_time_ns"/><Column Name="segment_definer:segment_def_id"/>
          <Column Name="start_time"/><Column Name="start_time_ns"/>
          <Stream Delimiter="," Type="Local">
            1126259478,250000000,"def:1",1126259445,500000000,
            1126259700,0,"def:0",1126259000,0,
            1126259700,0,"def:2",1126259000,0,
            1126259600,0,"def:1",1126259500,0
          </Stream>
        </Table>
        </LIGO_LW>
        """;
    private static final String JSON = """
        {"ifo": "H1", "name": "READY", "version": 1, "known": [[1126259000, 1126259700]],
         "active": [[1126259445.5, 1126259478.25], [1126259500, 1126259600]], "metadata": {}}
        """;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Path list(String text) throws IOException {
        return Files.writeString(folder.resolve("list.txt"), text);
    }

    private static List<Segment> read(Path file) {
        return SegmentLists.readAs(file, H1);
    }

    private List<Segment> vetoes(Path file) {
        return SegmentLists.readVetoes(file, H1, warnings::add);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                XML,
                JSON,
                "{\"id\": \"H1_DATA\", \"start\": 1, \"end\": 2, \"segments\": [[1126259446, 1126259478], [1126259500, 1126259600]]}",
                "{\"next\": null, \"results\": [{\"start\": 1126259446, \"stop\": 1126259478}, {\"start\": 1126259500, \"stop\": 1126259600}]}",
                "[[1126259446, 1126259478], [1126259500, 1126259600]]",
                "{\"L1\": [[1, 2]], \"H1\": [[1126259446, 1126259478], [1126259500, 1126259600]]}",
                ",start,end\n0,1126259446,1126259478\n1,1126259500,1126259600\n",
                "start,end,note\n1126259446,1126259478,\n1126259500,1126259600,\"lock 7, V1 too\"\n",
                "first lock,1126259446,1126259478,32\nsecond lock,1126259500,1126259600,100\n",
                "note,end,start\nlock a,1126259478,1126259446\nlock b,1126259600,1126259500\n",
                "snr;stop;start\n8,5;1126259478;1126259446\n9;1126259600;1126259500\n",
                "start,end,score\n1126259446,1126259478,3\n1126259500,1126259600,4\n",
                "# start duration\n1126259446 32\n1126259500 100\n",
                "H1 1126259446 1126259478\nL1 1126259000 1126259700\nH1:READY:1 1126259500 1126259600\n",
                "Segments from 1126259000 to 1126259700\n1126259446 1126259478\n1126259500 1126259600\n",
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
            assertThat(read(file))
                    .containsExactly(new Segment(1126259446, 1126259478), new Segment(1126259500, 1126259600));
        }
    }

    @Test
    void vetoesRoundOutwardsAndMayBeEmpty() throws IOException {
        assertThat(vetoes(list("100.75 101.25\n"))).containsExactly(new Segment(100, 102));
        assertThat(vetoes(list("# none\n"))).isEmpty();
        assertThat(vetoes(list(""))).isEmpty();
        assertRefused(() -> vetoes(list("<?xml?>\n<LIGO_LW>\n")), "LIGO_LW XML", "truncated");
        assertThat(warnings).hasSize(2).allMatch(line -> line.contains("list.txt") && line.contains("vetoes nothing"));
        assertRefused(() -> vetoes(list("H1 is bad from 1126259460 to 1126259465")), "not a segment list");
    }

    @Test
    void refusesRowsThatMakeNoSense() {
        assertRefused(() -> read(list("10 20\n1126259446 32\n")), "list.txt, line 2", "before its start");
        assertRefused(() -> read(list("10 20 11\n")), "duration 11");
        assertRefused(() -> read(list("10 20 10\n30 4")), "line 2", "expected start, end and duration");
        assertRefused(() -> read(list("1.12626E+09 1.12627E+09\n")), "lost its last digits");
        assertRefused(() -> read(list("l126259446 1126259478\n")), "line 1", "neither GPS");
        for (String cell : List.of("n/a,", "#DIV/0!,", ";")) {
            assertRefused(() -> read(list(cell + "1126259478\n1126259500 1126259600\n")), "line 1");
        }
        assertRefused(() -> read(list("Segments 1126259000 1126259700\n1126259446 1126259478\n")), "line 1", "title");
        assertRefused(() -> read(list("0,1126259446,1126259478\n1,1126259500")), "line 2", "as in the first row");
        assertRefused(() -> read(list(",start,end\n0,,1126259478\n1,1126259500,1126259600\n")), "line 2");
        assertRefused(() -> vetoes(list("glitch,NaN,1126259478,very loud\nwind,1126259500,1126259600,x\n")), "line 1");
        assertRefused(() -> read(list("1,126,259,446\t1,126,259,478\n")), "line 1");
        assertRefused(() -> read(list("43556.625,43556.677\n")), "day number");
        assertRefused(() -> read(list("start end\n")), "no segments");
    }

    @Test
    void damagedListsAreRefusedCleanly() throws IOException {
        byte[] text = "# list\n100 200.5 100.5\n2015-09-14T09:50:29 1126259478 32\n".getBytes(StandardCharsets.UTF_8);
        assertSurvivesMutation(text, 400, damaged -> read(Files.write(folder.resolve("a"), damaged)));
    }

    @ParameterizedTest
    @CsvSource({"o3a, 725, 106.8", "o3b, 556, 96.4"})
    void givesThePapersCoincidentTime(String run, int count, double days) {
        List<Segment> both = Segments.intersect(
                read(Shared.path("data/segments/" + run + "_H1_times.dat")),
                read(Shared.path("data/segments/" + run + "_L1_times.dat")));
        List<Segment> analysed = Segments.atLeast(both, 16);
        assertThat(analysed).hasSize(count);
        assertThat(Segments.totalSeconds(analysed) / 86400.0).isCloseTo(days, within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"H1 ", "a very bad glitch ", "7,H1:DCH-BAD:1,", "about "})
    void aFirstVetoWithWordsInFrontIsKept(String words) throws IOException {
        assertThat(vetoes(list(words + "1126259460.5,1126259465,4.5\n1126259470 1126259471 1\n")))
                .containsExactly(new Segment(1126259460, 1126259465), new Segment(1126259470, 1126259471));
    }

    @Test
    void aListOfOneDetectorLeavesTheOtherAlone() throws IOException {
        assertThat(SegmentLists.read(list(JSON), L1)).isEmpty();
        assertThat(SegmentLists.readVetoes(list(JSON), L1, warnings::add)).isEmpty();
        assertThat(vetoes(list(JSON)))
                .containsExactly(new Segment(1126259445, 1126259479), new Segment(1126259500, 1126259600));
        assertThat(warnings).isEmpty();
        Path virgo = list(JSON.replace("H1", "V1"));
        assertRefused(() -> SegmentLists.read(virgo, H1), "neither H1 nor L1");
        assertThat(vetoes(virgo)).isEmpty();
        assertThat(warnings).singleElement().asString().contains("no time of H1 or L1");
    }

    @Test
    void readsGzippedXml() throws IOException {
        Path file = folder.resolve("segments.xml.gz");
        try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(XML.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(read(file)).hasSize(2);
    }

    @Test
    void refusesXmlAndJsonThatAreNotOneList() throws IOException {
        assertRefused(() -> read(list(XML.replace("RESULT", "OTHER"))), "several flags", "READY, OTHER");
        assertRefused(() -> vetoes(list("<LIGO_LW><Table Name='veto_definer:table'/></LIGO_LW>")), "veto definer");
        assertRefused(() -> vetoes(list(XML.replace("1126259500,0", "1126259500,0,5,6"))), "whole rows");
        assertRefused(() -> vetoes(list(JSON.replace("active", "bad"))), "JSON, but not a segment list");
        assertRefused(() -> vetoes(list("{\"num_pages\": 2, \"results\": []}")), "one page");
        assertRefused(() -> vetoes(list(JSON + JSON)), "not valid JSON");
        assertRefused(
                () -> vetoes(StrainFixtures.gwpy(folder.resolve("a"), "H1", 0, 1, new double[2])), "is an HDF5 file");
        String entity = "<!DOCTYPE LIGO_LW [<!ENTITY e SYSTEM '"
                + Files.writeString(folder.resolve("other"), "1").toUri() + "'>]>";
        assertRefused(() -> read(list(entity + "<LIGO_LW>&e;</LIGO_LW>")), "entities");
    }

    @Test
    void xmlAndJsonHaveLimits() {
        assertRefused(() -> read(list("<LIGO_LW>" + "<a/>".repeat(1 << 17))), "more tags than the limit");
        assertRefused(() -> read(list("<LIGO_LW>".repeat(40) + "</LIGO_LW>".repeat(40))), "limit");
        assertRefused(() -> read(list(XML.replace("1126259500,0", ",".repeat(1 << 22)))), "more cells than the limit");
        assertRefused(() -> read(list("[".repeat(500) + "]".repeat(500))), "not a segment list");
        assertRefused(() -> read(list("[[1e999999999, 2]]")), "neither GPS");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {XML, JSON, ",ifo,start,end,note\n0,H1,1126259446,1126259478,a b\n1,L1,1126259500,1126259600,c\n"
            })
    void damagedListsOfEveryFormatAreRefusedCleanly(String text) throws IOException {
        assertSurvivesMutation(
                text.getBytes(StandardCharsets.UTF_8), 400, damaged -> read(Files.write(folder.resolve("a"), damaged)));
    }
}
