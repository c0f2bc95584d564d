package org.madgrav.engine.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.WhitenedEvent;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.ranking.Fold;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Workers;
import org.madgrav.kernels.Kernels;

/** A profile with its model and settings, ready to run. Shared between threads. */
public interface Method extends AutoCloseable {
    /** With any defaults that the profile adds for this model. */
    Settings settings();

    FrontEnd frontEnd();

    /** The frequencies that it searches. */
    default Range bandHz() {
        return SpectrumFiles.FULL_BAND_HZ;
    }

    /** What the user should know if a detector was sampled at this rate. */
    default Optional<String> rateWarning(Detector detector, int rateHz) {
        return rateHz / 2.0 >= bandHz().high()
                ? Optional.empty()
                : Optional.of(
                        detector + " is sampled at " + rateHz + " Hz, so it holds nothing of the searched band above "
                                + rateHz / 2 + " Hz. Rank it only against its own background");
    }

    /** How it ranks, with whatever coefficients the settings hold. */
    Selection selection();

    /** A hash of what it uses of the model. */
    String modelHash();

    /** Adds the settings on which scores and events depend, and the version of the front end's algorithm. */
    void hashFrontEnd(Digest digest);

    /** Adds what the stored scores depend on, if that is less than the model and {@link #hashFrontEnd}. */
    default void hashScores(Digest digest) {
        hashFrontEnd(digest.add(modelHash()));
    }

    /** Adds whatever decides what slides yield, besides the method's hash, the cuts and the coefficients. */
    default void hashSlides(Digest digest) {}

    /** Raise it when the same scores give other events or ranks than before, so that old backgrounds are refused. */
    default int pairingVersion() {
        return 1;
    }

    /** The trigger and the cuts, as a background stores them. Only a search with equal ones may use that background. */
    default JsonNode cuts() {
        return Json.tree(Map.of("trigger", selection().trigger()));
    }

    /** The selection that a stored background was made with. */
    default Selection selection(JsonNode coefficients) {
        return selection();
    }

    /** Two if each half of a run is ranked with coefficients that are fitted on the other. */
    default int foldCount() {
        return 1;
    }

    /** {@code run} has all its blocks scored only if there are two folds. */
    default List<Fold> folds(ScoredRun run, Workers workers, Consumer<String> warnings) {
        return List.of(Fold.whole(selection()));
    }

    /** Adds any rates that the profile counts in a way of its own. */
    default Ranked withOwnRates(Ranked ranked, List<Fold> folds, ScoredRun run, Workers workers) {
        return ranked;
    }

    /** What {@code scan} runs and prints. With {@code everything}, that includes the checks which a search makes only on triggers. */
    default Scan scan(boolean everything) {
        return new Scan(frontEnd(), Scan.standardColumns());
    }

    /** For one thread's pictures: what the model expects a tile to look like, if it has such a thing. */
    default Optional<UnaryOperator<float[]>> newReconstruction() {
        return Optional.empty();
    }

    /** A candidate's whitened strain, if the profile keeps what a follow-up needs. */
    default Optional<WhitenedEvent> whitened(Coincidence pair, StoredWindows windows, ScoredStrain.Filters filters) {
        return Optional.empty();
    }

    /** The loudness from which one detector's window is listed as a transient. */
    default double leastTransient(Standardisation noise) {
        return noise.mean() + noise.spread() * settings().number("follow-up.transient-sigma", 3, 1e6);
    }

    /** What a loud window holds. */
    default LoudTransient describe(Detector detector, long gps, float sigma, StoredWindows.Place place) {
        return new LoudTransient(detector, (double) gps, Float.NaN, Float.NaN, Float.NaN, sigma);
    }

    /** The settings that {@code calibrate} fits on a finished run, as HOCON. */
    default String calibrate(ScoredRun run, boolean withCuts, Workers workers) {
        throw new BadInputException(
                "profile",
                "calibrate has nothing to fit in this run's profile; use madgrav train --profile "
                        + settings().text("profile"));
    }

    /** Where it computes, in words. */
    default String device() {
        return "CPU, " + Kernels.fastest().description();
    }

    @Override
    default void close() {}

    /** The folds of a run that was ranked with these coefficients, one set for each fold. */
    default List<Fold> storedFolds(List<JsonNode> coefficients, ScoredRun run, Workers workers) {
        List<LongPredicate> members = coefficients.size() == 1
                ? List.of(gps -> true)
                : Fold.halves(run.table(workers).gps(), run.plan()::segmentIndexAt);
        return IntStream.range(0, members.size())
                .mapToObj(f -> new Fold(selection(coefficients.get(f)), members.get(f)))
                .toList();
    }
}
