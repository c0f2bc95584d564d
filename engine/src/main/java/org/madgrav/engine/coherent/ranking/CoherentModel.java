package org.madgrav.engine.coherent.ranking;

import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coherent.chirplets.Stage;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/**
 * coherent.json: what the coherent profile has learnt.
 *
 * @param noise the energy of a window's peak in noise
 * @param stages what it adds to the first release's method; null in format 1, which adds nothing
 * @param features the names of the numbers in a row of the trees
 */
public record CoherentModel(
        int formatVersion, ModelCard card, Standardisation noise, @Nullable List<Stage> stages, List<String> features, Trees trees) {
    public static final String FILE = "coherent.json";
    private static final int FORMAT_VERSION = 2;

    public static CoherentModel of(ModelCard card, Standardisation noise, List<String> features, Trees trees) {
        return new CoherentModel(FORMAT_VERSION, card, noise, List.of(Stage.values()), features, trees);
    }

    public static CoherentModel in(Model stored) {
        Model.File file = stored.file(FILE).orElseThrow();
        CoherentModel model = Json.parse(file.title(), file.bytes().get(), CoherentModel.class, FORMAT_VERSION);
        model.noise.checked(file.title(), "noise");
        if (!model.trees.isSound(model.features.size())) {
            throw new BadInputException(file.title(), "is damaged: its trees do not fit together");
        }
        return model;
    }

    public List<Stage> stagesUsed() {
        return stages == null ? List.of() : stages;
    }

    public Model addTo(Model stored) {
        return stored.with(FILE, Model.File.of(FILE, Json.render(this)));
    }

    /** A hash of the numbers that scoring uses. */
    public String hash() {
        return new Digest()
                .add(new float[] {(float) noise.mean(), (float) noise.spread(), trees.offset()})
                .add(features + Arrays.toString(trees.features()))
                .add(trees.thresholds())
                .add(trees.leaves())
                .hex();
    }
}
