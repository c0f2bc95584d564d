package org.madgrav.engine.coherent;

import java.util.List;
import org.madgrav.engine.coherent.chirplets.ChirpletGrid;
import org.madgrav.engine.coherent.chirplets.CoherentSettings;
import org.madgrav.engine.coherent.chirplets.Event;
import org.madgrav.engine.coherent.chirplets.EventFeature;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.settings.Spelling;

/** The coherent profile, ready to run. Immutable, and shared between threads. */
public final class CoherentMethod {
    private final ChirpletGrid grid;
    private final CoherentModel model;
    private final List<EventFeature> features;

    /** Messages call the model {@code name}. */
    public CoherentMethod(CoherentSettings settings, CoherentModel model, String name) {
        this.model = model;
        features = model.features().stream()
                .map(word -> Spelling.parse(name + " (a feature of its trees)", word, EventFeature.class))
                .toList();
        grid = ChirpletGrid.of(settings);
    }

    public ChirpletGrid grid() {
        return grid;
    }

    public CoherentSettings settings() {
        return grid.settings;
    }

    public CoherentModel model() {
        return model;
    }

    /** How much likelier, in the logarithm, an event's features are for a signal than for a slid event of noise. */
    public float lnLambda(Event event) {
        return model.trees().of(EventFeature.row(features, event));
    }
}
