package org.madgrav.engine.coherent.ranking;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/**
 * coherent.json: what the coherent profile has learnt.
 *
 * @param noise of the energy of a window's seed
 * @param features the names of the numbers in a row of the trees
 */
public record CoherentModel(
        int formatVersion, ModelCard card, Standardisation noise, List<String> features, Trees trees) {
    static final int FORMAT_VERSION = 1;

    public static CoherentModel of(ModelCard card, Standardisation noise, List<String> features, Trees trees) {
        return new CoherentModel(FORMAT_VERSION, card, noise, features, trees);
    }

    public static CoherentModel parse(String file, byte[] json) {
        CoherentModel model = Json.parse(file, json, CoherentModel.class, FORMAT_VERSION);
        model.noise.checked(file, "noise");
        if (!model.trees.isSound(model.features.size())) {
            throw new BadInputException(file, "is damaged: its trees do not fit together");
        }
        return model;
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
