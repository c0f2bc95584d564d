package org.madgrav.engine.coherent;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.CoherentSettings;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.chirplets.EventTraces;
import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.coherent.ranking.CoherentSelection;
import org.madgrav.engine.coherent.ranking.EventRank;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.followup.WhitenedEvent;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Scan;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.strain.Detector;

/** The coherent profile, ready to run. */
record CoherentMethod(Settings settings, TraceFrontEnd frontEnd, CoherentSelection selection, String modelHash)
        implements Method {
    static CoherentMethod open(Settings settings, Model stored) {
        CoherentModel model = CoherentModel.in(stored);
        CoherentSettings own = CoherentSettings.from(settings, Set.copyOf(model.stages()));
        List<EventFeature> features = model.features().stream()
                .map(word -> Spelling.parse(stored.name() + " (a feature of its trees)", word, EventFeature.class))
                .toList();
        if (!EventFeature.of(own).containsAll(features)
                || (!model.shapeTrees().isEmpty() && !features.contains(EventFeature.ENERGY))) {
            throw new BadInputException(stored.name(), "its trees, features and stages do not fit together");
        }
        return new CoherentMethod(
                settings,
                new TraceFrontEnd(BlockSettings.from(settings), own, new NoiseLevels(model.noise(), model.noise())),
                new CoherentSelection(
                        ChirpletGrid.of(own),
                        new EventRank(
                                features,
                                model.trees(),
                                model.shapeTrees().stream().findFirst().orElse(null)),
                        Trigger.from(settings, "coherent.sigma-net"),
                        settings.number("coherent.min-ln-lambda")),
                model.hash());
    }

    @Override
    public Range bandHz() {
        return frontEnd.settings().bandHz();
    }

    @Override
    public void hashFrontEnd(Digest digest) {
        BlockSettings blocks = frontEnd.blocks();
        digest.add(List.of(blocks.screening(), blocks.seconds(), blocks.highpassHz(), frontEnd.settings()))
                .version("front end", TraceFrontEnd.VERSION);
    }

    /** Format 1 lists the paper's cuts for this profile too, at values that cut nothing. */
    @Override
    public JsonNode cuts() {
        return Json.tree(Map.of("profile", "COHERENT", "trigger", selection.trigger()))
                .put("max_sigma_net", Double.MAX_VALUE)
                .put("min_gnet", -Double.MAX_VALUE)
                .put("min_ln_lambda", selection.minLnLambda())
                .put("min_specialist", 0.0)
                .put("local_asd_seconds", 0);
    }

    @Override
    public Scan scan(boolean everything) {
        return new Scan(
                frontEnd,
                Scan.standardColumns()
                        .number("q_h", row -> row.summary(Detector.H1, TraceFrontEnd.PEAK_Q))
                        .number("q_l", row -> row.summary(Detector.L1, TraceFrontEnd.PEAK_Q))
                        .number("ln_lambda", row -> row.pair().lnLambda()));
    }

    /** The traces do not depend on the trees, nor on the thresholds and delay with which they are paired. */
    @Override
    public void hashScores(Digest digest) {
        BlockSettings blocks = frontEnd.blocks();
        digest.add(List.of(
                        blocks.screening(),
                        blocks.seconds(),
                        blocks.highpassHz(),
                        frontEnd.settings().traceFields()))
                .version("front end", TraceFrontEnd.VERSION);
    }

    @Override
    public Optional<WhitenedEvent> whitened(Coincidence pair, StoredWindows windows, ScoredStrain.Filters filters) {
        return Optional.ofNullable(pair.burst())
                .map(burst -> EventTraces.whitened(frontEnd.settings(), pair.gpsH1(), burst, windows, filters));
    }

    @Override
    public double leastTransient(Standardisation noise) {
        return Math.pow(settings.number("follow-up.transient-snr", 6, 1e6), 2);
    }

    @Override
    public LoudTransient describe(Detector detector, long gps, float sigma, StoredWindows.Place place) {
        DetectorScores scores = place.scores();
        return new LoudTransient(
                detector,
                (double) gps
                        + TraceFrontEnd.unpack(place, new Trace(frontEnd.settings()))
                                .peakSeconds(),
                scores.summary()[TraceFrontEnd.PEAK_HZ][place.index()],
                scores.summary()[TraceFrontEnd.PEAK_Q][place.index()],
                (float) Math.sqrt(scores.loudness()[place.index()]),
                sigma);
    }
}
