package org.madgrav.engine.gwosc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.TextFiles;

/** Published events. Each may be listed by several catalogues, under several names; its newest GWTC entry is used. */
public final class Catalog {
    private static final double SAME_EVENT_SECONDS = 1;
    private static final Comparator<CatalogEvent> BEST_FIRST = Comparator.comparing(
                    (CatalogEvent event) -> event.catalog().startsWith("GWTC"))
            .thenComparingInt(CatalogEvent::version)
            .reversed();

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

    /** Reads an event list saved from GWOSC: CSV, or the JSON of either version of its API. */
    public static Catalog read(Path file) {
        InputFiles.head(file);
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

    /** The event with this name in any catalogue. The date alone will do if only one event has it. */
    public CatalogEvent named(String name) {
        String wanted = name.strip().toUpperCase(Locale.ROOT);
        List<CatalogEvent> found = withName(listed -> listed.equals(wanted));
        if (found.isEmpty()) {
            found = withName(listed -> listed.startsWith(wanted + "_"));
        }
        if (found.size() != 1) {
            String names = found.stream().map(CatalogEvent::name).collect(Collectors.joining(" or "));
            throw new BadInputException(
                    name,
                    found.isEmpty() ? "no such event in the catalogue; names look like GW150914" : "could be " + names);
        }
        return found.get(0);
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
