package org.madgrav.engine.gwosc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.FileFormat;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.strain.GpsTime;

/** Published events. Each may be listed by several catalogues, under several names; its newest GWTC entry is used. */
public final class Catalog {
    private static final double SAME_EVENT_SECONDS = 1;
    private static final Comparator<CatalogEvent> BEST_FIRST = Comparator.comparing(
                    (CatalogEvent event) -> event.catalog().startsWith("GWTC"))
            .thenComparingInt(CatalogEvent::version)
            .reversed();

    private static final Pattern VERSION = Pattern.compile("(?i)-v(\\d{1,4})$");
    /** A long name is the event's UTC time, as GWyymmdd_hhmmss. */
    private static final Pattern LONG_NAME =
            Pattern.compile("(?:GW)?(\\d\\d)(\\d\\d)(\\d\\d)_(\\d\\d)(\\d\\d)(\\d\\d)");

    /** For each event in order of time, its entries from best to worst. */
    private final List<List<CatalogEvent>> entries = new ArrayList<>();

    Catalog(List<CatalogEvent> listed) {
        double last = Double.NEGATIVE_INFINITY;
        for (CatalogEvent event : listed.stream()
                .sorted(Comparator.comparingDouble(CatalogEvent::gps))
                .toList()) {
            if (event.gps() - last > SAME_EVENT_SECONDS) {
                entries.add(new ArrayList<>());
            }
            entries.get(entries.size() - 1).add(event);
            last = event.gps();
        }
        entries.forEach(versions -> versions.sort(BEST_FIRST));
    }

    /** Reads GWOSC's CSV, the JSON of either version of its API, or a table of names and times. */
    public static Catalog read(Path file) {
        FileFormat format = FileFormat.of(file);
        if (format != FileFormat.TEXT && format != FileFormat.JSON) {
            throw format.refusal(file, "an event list as CSV or JSON");
        }
        return new Catalog(CatalogFormats.parse(file.toString(), TextFiles.readString(file)));
    }

    /** One entry for each event, in order of time. */
    public List<CatalogEvent> events() {
        return entries.stream().map(versions -> versions.get(0)).toList();
    }

    /** The nearest event within the tolerance, confident or not. */
    public Optional<CatalogEvent> near(double gps, double toleranceSeconds) {
        return events().stream()
                .filter(event -> Math.abs(event.gps() - gps) <= toleranceSeconds)
                .min(Comparator.comparingDouble(event -> Math.abs(event.gps() - gps)));
    }

    /**
     * The event with this name in any catalogue, or with this long name, such as GW190521_030229. The date alone will
     * do if only one event has it. A suffix such as -v3 or @GWTC-2 chooses that entry of the event, if it is listed.
     */
    public CatalogEvent named(String name) {
        String[] parts = name.strip().toUpperCase(Locale.ROOT).split("@", 2);
        String wanted = VERSION.matcher(parts[0]).replaceFirst("");
        List<CatalogEvent> found = withName(listed -> listed.equals(wanted));
        if (found.isEmpty()) {
            found = withName(listed -> listed.startsWith(wanted + "_"));
        }
        Matcher time = LONG_NAME.matcher(wanted);
        if (found.isEmpty() && time.matches()) {
            double second = GpsTime.parse(name, time.replaceFirst("20$1-$2-$3T$4:$5:$6"))
                    .toDouble();
            found = near(second + 0.5, SAME_EVENT_SECONDS).stream().toList();
        }
        if (found.size() != 1) {
            String names = found.stream().map(CatalogEvent::name).collect(Collectors.joining(" or "));
            throw new BadInputException(
                    name,
                    found.isEmpty() ? "no such event in the catalogue; names look like GW150914" : "could be " + names);
        }
        return versionsOf(found.get(0)).stream()
                .filter(entry -> parts.length == 2
                        ? entry.catalog().equalsIgnoreCase(parts[1])
                        : versionIn(name).equals(Optional.of(entry.version())))
                .findFirst()
                .orElse(found.get(0));
    }

    static Optional<Integer> versionIn(String name) {
        return VERSION.matcher(name.strip())
                .results()
                .map(match -> Integer.parseInt(match.group(1)))
                .findFirst();
    }

    /** What someone who counts the confident events by their masses and SNRs should know, one line each. */
    public List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        note(
                caveats,
                CatalogEvent::isGwtcEventInIasList,
                "confident events are listed only under IAS-O3a, so they count with that group's masses and SNRs;"
                        + " a list with every version of each event has GWTC's");
        note(
                caveats,
                event -> event.confident()
                        && (event.mass1Solar() == null || event.mass2Solar() == null || event.networkSnr() == null),
                "confident events have no masses or no SNR in the list, so they are left out of the predicted count");
        return caveats;
    }

    private void note(List<String> caveats, Predicate<CatalogEvent> test, String text) {
        List<CatalogEvent> affected = events().stream().filter(test).toList();
        if (!affected.isEmpty()) {
            caveats.add(affected.size() + " " + text + " (the first is "
                    + affected.get(0).name() + ")");
        }
    }

    List<CatalogEvent> versionsOf(CatalogEvent event) {
        return entries.stream()
                .filter(versions -> versions.contains(event))
                .findFirst()
                .orElse(List.of(event));
    }

    private List<CatalogEvent> withName(Predicate<String> test) {
        return entries.stream()
                .filter(versions -> versions.stream()
                        .anyMatch(event -> test.test(event.name().toUpperCase(Locale.ROOT))))
                .map(versions -> versions.get(0))
                .toList();
    }
}
