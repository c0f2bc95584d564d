package org.madgrav.engine.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.strain.Segment;

/**
 * background.json: what a finished run ranked against, for its own injections and for shorter searches.
 *
 * @param method a hash of the model, the front end's settings and any fixed spectra
 * @param medianSigmaH1 with {@code medianSigmaL1}, shows whether another run's noise is alike
 * @param run null in format 1
 */
public record StoredBackground(
        int formatVersion,
        String method,
        JsonNode cuts,
        NoiseLevels levels,
        double medianSigmaH1,
        double medianSigmaL1,
        List<FoldBackground> folds,
        @Nullable Run run) {
    /**
     * What injections need of the run in whose folder this is.
     *
     * @param blocks a name for its scores and their strain
     * @param windows the seconds that its windows stand for
     */
    public record Run(String blocks, List<Segment> windows, Candidates candidates) {}

    /** Each candidate's GPS time, and its rate per year or NaN. The table has only six digits of that. */
    public record Candidates(double[] times, double[] farsPerYear) {}

    public Optional<Run> own() {
        return Optional.ofNullable(run);
    }

    public static final int FORMAT_VERSION = 2;
    public static final String FILE = "background.json";

    /** Refuses a background that was not made in the way that this analysis scores and cuts. */
    public static StoredBackground readFor(Analysis analysis, Path runFolder) {
        StoredBackground stored = Json.read(runFolder.resolve(FILE), StoredBackground.class, FORMAT_VERSION);
        if (!stored.method.equals(analysis.methodHash())) {
            throw new BadInputException(
                    runFolder,
                    "its background was made with another model, profile, fixed spectra or front-end settings");
        }
        if (!stored.cuts.equals(analysis.method().cuts())) {
            throw new BadInputException(runFolder, "its background was made with other trigger or cuts settings");
        }
        return stored;
    }

    /** The background that {@code slides.background} names. Each fold of a cross-fit has its own lnΛ, so only the first is of use. */
    public static Optional<StoredBackground> borrowedBy(Analysis analysis) {
        return analysis.settings().path("slides.background").map(path -> readFor(analysis, path));
    }
}
