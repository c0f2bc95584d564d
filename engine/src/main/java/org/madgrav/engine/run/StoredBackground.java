package org.madgrav.engine.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.FoldBackground;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.strain.Detector;

/**
 * background.json: what a finished run ranked against, for its own injections and for shorter searches.
 *
 * @param method a hash of the model, the front end's settings and any fixed spectra
 * @param medianSigmaH1 with {@code medianSigmaL1}, shows whether another run's noise is alike
 */
public record StoredBackground(
        int formatVersion,
        String method,
        JsonNode cuts,
        NoiseLevels levels,
        double medianSigmaH1,
        double medianSigmaL1,
        List<FoldBackground> folds) {
    public static final int FORMAT_VERSION = 1;
    public static final String FILE = "background.json";

    public static StoredBackground of(Analysis analysis, ScoredRun run, List<FoldBackground> folds) {
        return new StoredBackground(
                FORMAT_VERSION,
                analysis.methodHash(),
                analysis.method().cuts(),
                run.strain().levels(),
                run.medianSigma(Detector.H1),
                run.medianSigma(Detector.L1),
                folds);
    }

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

    /** What a borrowing run uses. Each fold of a cross-fit has its own lnΛ, so their backgrounds cannot be pooled. */
    public StoredBackground firstFoldOnly() {
        return new StoredBackground(
                formatVersion, method, cuts, levels, medianSigmaH1, medianSigmaL1, folds.subList(0, 1));
    }
}
