package org.madgrav.engine.models;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coherent.CoherentMethod;
import org.madgrav.engine.coherent.chirplets.CoherentSettings;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.paper.ranking.KnownCoefficients;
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
public record Profiles(
        Settings settings, TrainedNetworks model, Optional<CoherentMethod> coherent, List<String> warnings) {
    public static Profiles of(Settings given) {
        Optional<Profile> asked = Profile.asked(given);
        PaperModel stored = PaperModel.of(given);
        String name = PaperModel.nameIn(given);
        TrainedNetworks model = stored.model(name);
        Profile profile = asked.orElse(stored.coherent().isPresent() ? Profile.COHERENT : Profile.PAPER);
        Settings settings = KnownCoefficients.addTo(given, model)
                .withDefaults(stored.settings(), name)
                .with("profile", Spelling.of(profile));
        List<String> warnings = settings.changedKeys().stream()
                .filter(profile::ignores)
                .map(key -> key + " has no effect in the " + Spelling.of(profile) + " profile; see --profile.")
                .toList();
        if (profile == Profile.PAPER) {
            return new Profiles(settings, model, Optional.empty(), warnings);
        }
        CoherentModel learnt = stored.coherent()
                .orElseThrow(() -> new BadInputException(
                        name, "has only the paper profile; madgrav train --profile coherent adds the other"));
        return new Profiles(
                settings,
                model,
                Optional.of(new CoherentMethod(CoherentSettings.from(settings), learnt, name)),
                warnings);
    }

    public PaperFrontEnd frontEnd(Device device, Kernels kernels) {
        PaperFrontEnd paper = new PaperFrontEnd(FrontEndSettings.from(settings), model, device, kernels);
        return coherent.map(paper::with).orElse(paper);
    }
}
