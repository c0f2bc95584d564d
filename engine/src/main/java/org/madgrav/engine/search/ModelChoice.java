package org.madgrav.engine.search;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coherent.CoherentMethod;
import org.madgrav.engine.coherent.CoherentSettings;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.networks.CoherentModel;
import org.madgrav.engine.networks.Device;
import org.madgrav.engine.networks.Model;
import org.madgrav.engine.networks.StoredModel;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.FrontEndSettings;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.kernels.Kernels;

/**
 * The model that some settings name, and the profile that they use of it.
 *
 * @param settings with the model's own beneath them, and a profile that is no longer "auto"
 * @param warnings about settings that this profile does not read
 */
public record ModelChoice(Settings settings, Model model, Optional<CoherentMethod> coherent, List<String> warnings) {
    public static ModelChoice of(Settings given) {
        Optional<Profile> asked = Profile.asked(given);
        StoredModel stored = StoredModel.of(given);
        String name = StoredModel.nameIn(given);
        Model model = stored.model(name);
        Profile profile = asked.orElse(stored.coherent().isPresent() ? Profile.COHERENT : Profile.PAPER);
        Settings settings = KnownCoefficients.addTo(given, model)
                .withDefaults(stored.settings(), name)
                .with("profile", Spelling.of(profile));
        List<String> warnings = settings.changedKeys().stream()
                .filter(profile::ignores)
                .map(key -> key + " has no effect in the " + Spelling.of(profile) + " profile; see --profile.")
                .toList();
        if (profile == Profile.PAPER) {
            return new ModelChoice(settings, model, Optional.empty(), warnings);
        }
        CoherentModel learnt = stored.coherent()
                .orElseThrow(() -> new BadInputException(
                        name, "has only the paper profile; madgrav train --profile coherent adds the other"));
        return new ModelChoice(
                settings,
                model,
                Optional.of(new CoherentMethod(CoherentSettings.from(settings), learnt, name)),
                warnings);
    }

    public FrontEnd frontEnd(Device device, Kernels kernels) {
        FrontEnd paper = new FrontEnd(FrontEndSettings.from(settings), model, device, kernels);
        return coherent.map(paper::with).orElse(paper);
    }
}
