package org.madgrav.engine.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.report.Summary;

/**
 * Whose slides a stored background is.
 *
 * @param run the run that made them; empty if it is the one in whose folder they lie
 * @param simulated whether that run's strain was; null if that can no longer be found out
 */
public record BackgroundOrigin(String run, @Nullable Boolean simulated) {
    /** The report knows the note by these words. */
    private static final String BORROWED = "The background is borrowed from ";

    /** Runs of the first release may have borrowed from one another in a ring. */
    private static final int MOST_LENDERS = 16;

    public static BackgroundOrigin own(boolean simulated) {
        return new BackgroundOrigin("", simulated);
    }

    /** The origin as whoever borrows from this folder must give it. */
    public static BackgroundOrigin lentBy(Path folder) {
        return lentBy(folder.toAbsolutePath().normalize(), MOST_LENDERS);
    }

    private static BackgroundOrigin lentBy(Path folder, int lendersLeft) {
        try {
            JsonNode stored = Json.read(folder.resolve(StoredBackground.FILE));
            if (stored.hasNonNull("origin")) {
                BackgroundOrigin origin = Json.value(folder.toString(), stored.get("origin"), BackgroundOrigin.class);
                return origin.run.isEmpty() ? new BackgroundOrigin(folder.toString(), origin.simulated) : origin;
            }
            // The first release recorded no origin, so its other files must tell.
            return borrowedBy(folder, lendersLeft)
                    .orElseGet(() -> new BackgroundOrigin(
                            folder.toString(), RunIdentity.of(folder).simulated()));
        } catch (BadInputException goneOrDamaged) {
            return new BackgroundOrigin(folder.toString(), null);
        }
    }

    /** What a run of the first release borrowed, if its settings name a lender. That may since have been searched again. */
    private static Optional<BackgroundOrigin> borrowedBy(Path folder, int lendersLeft) {
        return RunFolder.settingsOf(folder)
                .path("slides.background")
                .map(lender -> lendersLeft > 0 && haveSameSlides(folder, lender)
                        ? lentBy(lender, lendersLeft - 1)
                        : new BackgroundOrigin(lender.toString(), null));
    }

    private static boolean haveSameSlides(Path folder, Path lender) {
        try {
            return Json.read(folder.resolve(StoredBackground.FILE))
                    .at("/folds/0")
                    .equals(Json.read(lender.resolve(StoredBackground.FILE)).at("/folds/0"));
        } catch (BadInputException goneOrDamaged) {
            return false;
        }
    }

    /** Adds what the first release left out of the summary of a run that borrowed. */
    static Summary labelled(Summary summary, Path folder) {
        if (summary.verdict().contains(BORROWED)) {
            return summary;
        }
        try {
            return borrowedBy(folder, MOST_LENDERS)
                    .map(origin -> origin.label(summary))
                    .orElse(summary);
        } catch (BadInputException settingsWereEdited) {
            return summary;
        }
    }

    /** The summary of a run that was ranked against this background. */
    public Summary label(Summary summary) {
        return summary.with(" " + statement(), List.of(statement()));
    }

    public String statement() {
        return BORROWED
                + run
                + (simulated == null
                        ? ", and it is not known whether that run's strain was simulated."
                        : simulated
                                ? ", whose strain is simulated, so the rates are not a measurement of real noise."
                                : ".");
    }
}
