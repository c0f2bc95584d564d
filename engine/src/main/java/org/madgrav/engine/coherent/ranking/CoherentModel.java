package org.madgrav.engine.coherent.ranking;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.madgrav.engine.coherent.chirplets.Stage;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Spelling;

/**
 * coherent.json: what the coherent profile has learnt.
 *
 * @param noise the energy of a window's peak in noise
 * @param stages what it adds to the first release's method; format 1 has none
 * @param shapeTrees one set or none; see {@link EventRank}
 * @param features the names of the numbers in a row of the trees
 */
public record CoherentModel(
        int formatVersion,
        ModelCard card,
        Standardisation noise,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<Stage> stages,
        List<String> features,
        Trees trees,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<Trees> shapeTrees) {
    public static final String FILE = "coherent.json";
    private static final int FORMAT_VERSION = 2;

    public static CoherentModel of(ModelCard card, Standardisation noise, Set<Stage> stages, EventRank rank) {
        return new CoherentModel(
                FORMAT_VERSION,
                card,
                noise,
                stages.stream().sorted().toList(),
                rank.features().stream().map(Spelling::of).toList(),
                rank.trees(),
                Stream.ofNullable(rank.shapeTrees()).toList());
    }

    public static CoherentModel in(Model stored) {
        Model.File file = stored.file(FILE).orElseThrow();
        CoherentModel model = Json.parse(file.title(), file.bytes().get(), CoherentModel.class, FORMAT_VERSION);
        model.noise.checked(file.title(), "noise");
        if (model.shapeTrees.size() > 1 || !model.allTrees().allMatch(trees -> trees.isSound(model.features.size()))) {
            throw new BadInputException(file.title(), "is damaged: its trees do not fit together");
        }
        return model;
    }

    public Model addTo(Model stored) {
        return stored.with(FILE, Model.File.of(FILE, Json.render(this)));
    }

    /** A hash of the numbers that scoring uses. */
    public String hash() {
        Digest digest = new Digest();
        allTrees()
                .forEach(some -> digest.add(new float[] {(float) noise.mean(), (float) noise.spread(), some.offset()})
                        .add(features + Arrays.toString(some.features()))
                        .add(some.thresholds())
                        .add(some.leaves()));
        return digest.hex();
    }

    private Stream<Trees> allTrees() {
        return Stream.concat(Stream.of(trees), shapeTrees.stream());
    }
}
