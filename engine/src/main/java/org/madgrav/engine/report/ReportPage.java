package org.madgrav.engine.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;

/** report.html: a run's results as JSON, in one file with the scripts that draw them and the D3 library. */
public final class ReportPage {
    /** The version is that of the dependency in the pom. */
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";

    private static final List<String> SCRIPTS =
            List.of("text.js", "chart.js", "picture.js", "source.js", "background.js", "figures.js", "page.js");
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
    private static final int MOST_CANDIDATES = 2000;
    private static final int MOST_DROPPED = 5;

    /** The plot of count against rate ends with this many candidates, as a browser would stall on more. */
    private static final int MOST_PLOTTED = 20_000;

    /** What the scripts are given. Rows are those of the CSV files, with a column for UTC. */
    private record Data(
            Summary summary,
            Figures figures,
            List<Map<String, String>> candidates,
            double[] farsPerYear,
            List<Map<String, String>> dropped,
            List<Segment> analysed,
            String startUtc,
            String endUtc,
            @Nullable Sensitivity sensitivity,
            String settings) {}

    private ReportPage() {}

    public static String render(
            Summary summary,
            Figures figures,
            RunTable candidates,
            RunTable triggers,
            Optional<Sensitivity> sensitivity,
            String settings) {
        List<Segment> segments = summary.segments();

        Data data = new Data(
                summary,
                figures,
                rows(candidates, MOST_CANDIDATES, row -> true),
                Arrays.stream(candidates.numbers("far"))
                        .filter(Double::isFinite)
                        .sorted()
                        .limit(MOST_PLOTTED)
                        .toArray(),
                rows(triggers, MOST_DROPPED, row -> !Status.CANDIDATE.label().equals(row.get("status"))),
                Segments.subtract(
                        segments,
                        summary.skipped().stream()
                                .map(span -> new Segment(span.start(), span.end()))
                                .toList()),
                utc(segments.get(0).start()),
                utc(segments.get(segments.size() - 1).end()),
                sensitivity.orElse(null),
                settings);
        Map<String, String> parts = Map.of(
                "verdict", escaped((figures.simulated() ? "Simulated data. " : "") + summary.verdict()),
                "style", resource("page.css"),
                // Without a "<", no text can close the element that holds it.
                "data", Json.render(data).replace("<", "\\u003c"),
                "library", "/*\n" + resource(D3 + "LICENSE") + "*/\n" + resource(D3 + "dist/d3.min.js"),
                "scripts", SCRIPTS.stream().map(ReportPage::resource).collect(Collectors.joining("\n")));
        return SLOT.matcher(resource("page.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(slot.group(1)))));
    }

    private static List<Map<String, String>> rows(RunTable table, int most, Predicate<Map<String, String>> wanted) {
        List<Map<String, String>> rows = new ArrayList<>();
        table.read(row -> {
            if (wanted.test(row)) {
                row.put("utc", utc((long) table.number(row, "gps")));
                rows.add(row);
            }
            return rows.size() < most;
        });
        return rows;
    }

    private static String utc(long gps) {
        return new GpsTime(gps, 0).utc().replace('T', ' ').replace("Z", "");
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    private static String resource(String name) {
        return Resources.text(ReportPage.class, name).orElseThrow();
    }
}
