package org.madgrav.engine.paper.networks;

import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.ModelCard;
import org.madgrav.engine.scoring.Standardisation;

/**
 * The paper profile's part of a model: weights.safetensors, and the card and noise levels in model.json.
 *
 * @param settings HOCON for the frozen lnΛ, the derived cuts, and how tiles are made
 */
public record PaperModel(
        ModelCard card, Weights weights, Standardisation noiseH1, Standardisation noiseL1, String settings) {
    public static final String FILE = "weights.safetensors";
    private static final int FORMAT_VERSION = 1;

    record Index(int formatVersion, ModelCard card, Standardisation noiseH1, Standardisation noiseL1) {}

    public static PaperModel in(Model model) {
        Model.File file =
                model.file(FILE).orElseThrow(() -> new BadInputException(model.name(), "has no paper profile"));
        String title = model.index().title();
        Index index = Json.parse(title, model.index().bytes().get(), Index.class, FORMAT_VERSION);
        return new PaperModel(
                index.card,
                Weights.from(Safetensors.parse(file.title(), file.bytes().get())),
                index.noiseH1.checked(title, "noise_h1"),
                index.noiseL1.checked(title, "noise_l1"),
                model.settings());
    }

    /** A model's networks, ready to run. */
    public static TrainedNetworks networksIn(Model model) {
        PaperModel paper = in(model);
        return paper.weights.model(model.name(), paper.noiseH1, paper.noiseL1);
    }

    /** A model that has only this profile. */
    public Model asModel(String name) {
        String index = Json.render(new Index(FORMAT_VERSION, card, noiseH1, noiseL1));
        return new Model(
                name,
                Model.File.of(name, index),
                settings,
                Map.of(FILE, new Model.File(name, () -> weights.asSafetensors().bytes())));
    }
}
