package org.madgrav.engine.coherent;

import java.util.List;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.coherent.training.CoherentTraining;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.settings.Settings;

/** One chirplet fitted to both detectors, and ranked by boosted trees. */
public final class CoherentProfile implements Profile {
    @Override
    public String name() {
        return "coherent";
    }

    @Override
    public List<String> ownSettings() {
        return List.of("coherent.");
    }

    @Override
    public boolean isIn(Model model) {
        return model.file(CoherentModel.FILE).isPresent();
    }

    @Override
    public Method open(Settings settings, Model model) {
        return CoherentMethod.open(settings, model);
    }

    @Override
    public Trainer trainer(Settings settings) {
        return new CoherentTraining(settings);
    }
}
