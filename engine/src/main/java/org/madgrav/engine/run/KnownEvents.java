package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.gwosc.Catalog;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.slf4j.LoggerFactory;

/** Published events, which are consulted only once a search is ranked. */
public final class KnownEvents {
    /** A window's tile, or a neighbour's, holds an event this close to its centre. */
    public static final double MATCH_SECONDS = 1.5;

    /** An event with a source-frame total mass and a network SNR. */
    public record Measured(double gps, double totalMassSolar, double snr) {}

    private final Optional<Catalog> saved;
    private final Optional<GwoscInput> gwosc;

    /** Reads any saved catalogue now, so that a mistake does not surface after hours of scoring. */
    public KnownEvents(Settings settings) {
        saved = settings.path("catalog.file").map(Catalog::read);
        gwosc = StrainInput.gwosc(settings);
    }

    /** The saved catalogue, or GWOSC's if the strain came from there. A failure of the server is only a warning. */
    public Optional<Catalog> catalog(Consumer<String> warnings) {
        try {
            return saved.or(() -> gwosc.map(GwoscInput::catalog));
        } catch (BadInputException e) {
            warnings.accept("Nothing was compared with the catalogue: " + e.getMessage());
            return Optional.empty();
        }
    }

    /** Those of {@code sensitivity.events}, or else the confident events of the run's catalogue. */
    public static Optional<List<Measured>> measured(Settings settings) {
        return settings.path("sensitivity.events")
                .map(KnownEvents::read)
                .or(() -> new KnownEvents(settings)
                        .catalog(LoggerFactory.getLogger(KnownEvents.class)::warn)
                        .map(KnownEvents::measured));
    }

    /** An event list from GWOSC, or a table with the columns gps, total_mass_source and snr. */
    public static List<Measured> read(Path file) {
        String text = TextFiles.readString(file);
        if (text.stripLeading().startsWith("{") || text.matches("(?is).*network.matched.filter.snr.*")) {
            return measured(Catalog.read(file));
        }
        CsvFile listed = CsvFile.read(file, "gps");
        double[] times = listed.gpsTimes("gps");
        double[] masses = listed.numbers("total_mass_source");
        double[] snrs = listed.numbers("snr");
        return complete(
                file.toString(),
                IntStream.range(0, times.length)
                        .mapToObj(i -> new Measured(times[i], masses[i], snrs[i]))
                        .toList());
    }

    private static List<Measured> measured(Catalog catalog) {
        catalog.caveats().forEach(LoggerFactory.getLogger(KnownEvents.class)::warn);
        return complete(
                "the catalogue",
                catalog.events().stream()
                        .filter(CatalogEvent::confident)
                        .map(event -> new Measured(
                                event.gps(),
                                orNaN(event.mass1Solar()) + orNaN(event.mass2Solar()),
                                orNaN(event.networkSnr())))
                        .toList());
    }

    private static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    private static List<Measured> complete(String source, List<Measured> listed) {
        List<Measured> events = listed.stream()
                .filter(event -> Double.isFinite(event.totalMassSolar + event.snr))
                .toList();
        if (events.size() < listed.size()) {
            LoggerFactory.getLogger(KnownEvents.class)
                    .warn(
                            "{}: {} of its {} events lack a mass or an SNR, and are left out",
                            source,
                            listed.size() - events.size(),
                            listed.size());
        }
        return events;
    }
}
