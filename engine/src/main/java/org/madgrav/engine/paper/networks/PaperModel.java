package org.madgrav.engine.paper.networks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.models.ModelFormat;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.settings.Settings;

/**
 * All that a model's files hold.
 *
 * @param settings HOCON that applies under the user's own: the frozen lnΛ, the derived cuts, and how tiles are made
 * @param coherent empty in a model that has only the paper profile
 */
public record PaperModel(
        ModelCard card,
        Weights weights,
        Standardisation noiseH1,
        Standardisation noiseL1,
        String settings,
        Optional<CoherentModel> coherent) {
    public PaperModel(
            ModelCard card, Weights weights, Standardisation noiseH1, Standardisation noiseL1, String settings) {
        this(card, weights, noiseH1, noiseL1, settings, Optional.empty());
    }

    /** Reads a folder in our format or in the authors' layout. */
    public static PaperModel read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder, Files.exists(folder) ? "a model is a folder, not a file" : "no such model folder");
        }
        if (Files.exists(folder.resolve(ModelFormat.CARD))) {
            return ModelFormat.read(folder);
        }
        if (AuthorsLayout.isAt(folder)) {
            return AuthorsLayout.read(folder);
        }
        throw new BadInputException(
                folder, "not a finished model: it has no " + ModelFormat.CARD + ", and is not in the authors' layout");
    }

    /** Refuses a place for a new model if a finished one would be overwritten there. */
    public static void requireVacant(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder, "is not a folder");
        }
        if (Files.exists(folder.resolve(ModelFormat.CARD))) {
            throw new BadInputException(folder, "already holds a model; choose another folder");
        }
    }

    /** The model inside the package. */
    public static PaperModel bundled() {
        return ModelFormat.bundled();
    }

    /** The model that the setting {@code model} names, or else the bundled one. */
    public static PaperModel of(Settings settings) {
        return settings.path("model").map(PaperModel::read).orElseGet(PaperModel::bundled);
    }

    /** What messages call that model. */
    public static String nameIn(Settings settings) {
        return settings.path("model").map(Path::toString).orElse("the bundled model");
    }

    public PaperModel withSettings(String more) {
        return new PaperModel(card, weights, noiseH1, noiseL1, settings + more, coherent);
    }

    /** With another coherent profile, and the lines of its settings in place of any earlier ones. */
    public PaperModel with(CoherentModel other, String otherSettings) {

        return new PaperModel(card, weights, noiseH1, noiseL1, paperSettings() + otherSettings, Optional.of(other));
    }

    /** Its settings without those of the coherent profile. */
    public String paperSettings() {
        return settings.lines()
                .filter(line -> !Profile.PAPER.ignores(line))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
    }

    /** Writes our format. The card comes last, so a folder that was cut short is never taken for a model. */
    public void write(Path folder) {
        ModelFormat.write(this, folder);
    }

    /** Ready to run. Messages call it {@code name}. */
    public TrainedNetworks model(String name) {
        return weights.model(name, noiseH1, noiseL1);
    }
}
