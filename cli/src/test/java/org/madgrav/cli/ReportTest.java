package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.report.Summary;

class ReportTest {
    /** Ends a script, opens an element, and looks like the page's own slots and a regular expression's groups. */
    private static final String HOSTILE = "<!--<script><img id=planted src=x> {{library}} $1 &amp;";

    /** Tries the page as a reader would, and leaves what it saw in the title. */
    private static final String READER = """
            <script>
            const all = selector => [...document.querySelectorAll(selector)];
            const times = () => all("#candidates td:first-child").map(cell => cell.textContent);
            const seen = { verdict: all("#verdict")[0].textContent, rows: times(), planted: all("#planted").length };
            all("#candidates th button")[0].click();
            all("#candidates th button")[0].click();
            seen.falling = times();
            all("#candidates tbody tr").at(-1).click();
            seen.picture = all("#picture")[0].textContent;
            seen.images = all("#picture image").length;
            seen.charts = all("svg .title").map(title => title.textContent);
            seen.text = all("header, section").map(part => part.textContent).join("").replaceAll("<", "‹");
            seen.labelled = !all("#simulated")[0].hidden;
            seen.broken = all("svg").filter(svg => /NaN|Infinity|undefined/.test(svg.outerHTML.replace(/"data:[^"]*"/g, ""))).length;
            seen.fetched = performance.getEntriesByType("resource").length;
            document.body.style.width = "360px";
            dispatchEvent(new Event("resize"));
            seen.narrow = document.body.scrollWidth;
            document.title = encodeURIComponent(JSON.stringify(seen));
            </script>
            """;

    @TempDir
    static Path folder;

    private static SmallSearch small;
    private static Path run;
    private static String beforeSensitivity;

    @BeforeAll
    static void search() throws IOException {
        small = SmallSearch.in(folder);
        run = folder.resolve("run");
        Path vetoes = Files.createDirectories(folder.resolve("<")).resolve("script>" + HOSTILE);
        Files.writeString(vetoes, SmallSearch.START + " " + (SmallSearch.START + 1) + "\n");
        // On these blocks there are several candidates, and still time between them for injections.
        small.search(run, "--vetoes", vetoes, "--set", "trigger.sigma-net=1", "--set", "whitening.block-grid=segment")
                .succeeded();
        beforeSensitivity = Files.readString(run.resolve("report.html"));
        Invocation.of(
                        "sensitivity",
                        run,
                        "--injections",
                        6,
                        "--set",
                        "sensitivity.snrs=[20, 200]",
                        "--set",
                        "sensitivity.populations=[stellar]",
                        "--set",
                        "sensitivity.min-effective-samples=0.5")
                .succeeded();
    }

    @Test
    void thePageFollowsSensitivityAndOutlivesTheStrain() throws IOException {
        String page = Files.readString(run.resolve("report.html"));
        assertThat(beforeSensitivity).contains("\"sensitivity\" : null");
        assertThat(page).contains("volume_time").doesNotContain("<img id");
        Path bare = Files.createDirectories(folder.resolve("bare"));
        for (String name : List.of(
                "summary.json", "figures.json", "sensitivity.json", "candidates.csv", "triggers.csv", "run.conf")) {
            Files.copy(run.resolve(name), bare.resolve(name));
        }
        Files.delete(small.h1());
        Invocation.of("report", bare).succeeded();
        assertThat(bare.resolve("report.html")).hasSameBinaryContentAs(run.resolve("report.html"));
        Files.writeString(bare.resolve("figures.json"), "{\"format_version\": 99}");
        Invocation.of("report", bare).assertRefused("figures.json", "newer madgrav");
        Invocation.of("report", folder.resolve("nowhere")).assertRefused("no finished search");
    }

    @Test
    void aBrowserShowsItAllWideAndNarrow() throws Exception {
        assumeTrue(Chromium.find().isPresent(), "needs Chromium");
        JsonNode seen = read();
        List<String> times = CsvFile.read(run.resolve("candidates.csv")).texts("gps");
        assertThat(seen.path("verdict").asText())
                .isEqualTo(Summary.read(run.resolve("summary.json")).verdict());
        assertThat(texts(seen, "rows")).hasSizeGreaterThan(1).isEqualTo(times);
        assertThat(texts(seen, "falling"))
                .containsExactlyInAnyOrderElementsOf(times)
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(seen.path("picture").asText()).contains("Time from GPS " + Collections.min(times), "Frequency (Hz)");
        assertThat(seen.path("images").asInt())
                .as("four maps and their colour bars")
                .isEqualTo(8);
        assertThat(texts(seen, "charts"))
                .contains(
                        "L1 autoencoder residual",
                        "Candidates against noise",
                        "Cut flow",
                        "Efficiency",
                        "Sensitive volume-time",
                        "Noise spectra",
                        "Analysed and skipped time");
        assertThat(seen.path("text").asText())
                .contains(HOSTILE.replace('<', '‹'), Digest.ofFile(small.l1()))
                .doesNotContain("undefined");
        assertThat(seen.path("labelled").asBoolean()).isTrue();
        assertThat(List.of("planted", "broken", "fetched"))
                .allSatisfy(key -> assertThat(seen.path(key).asInt(-1)).as(key).isZero());
        assertThat(seen.path("narrow").asInt()).isEqualTo(360);
    }

    private static List<String> texts(JsonNode seen, String key) {
        return seen.path(key).valueStream().map(JsonNode::asText).toList();
    }

    private static JsonNode read() throws Exception {
        Path page =
                Files.writeString(folder.resolve("read.html"), Files.readString(run.resolve("report.html")) + READER);
        Matcher title = Pattern.compile("<title>(%7B.*?)</title>").matcher(Chromium.dom(page.toUri(), folder));
        assertThat(title.find()).as("the page's scripts ran to their end").isTrue();
        return new ObjectMapper().readTree(URLDecoder.decode(title.group(1), StandardCharsets.UTF_8));
    }
}
