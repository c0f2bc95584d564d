package org.madgrav.engine.paper.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Safetensors;
import org.madgrav.engine.io.Tensor;
import org.madgrav.engine.scoring.Standardisation;

/** Every network as it was trained, before batch norm is folded in: one PyTorch state dict each. */
public record Weights(
        Map<String, Tensor> autoencoder,
        List<Map<String, Tensor>> glitchArm,
        Map<String, Tensor> highMass,
        Map<String, Tensor> lowMass) {
    private static final String AUTOENCODER = "autoencoder.";
    private static final String GLITCH_ARM = "glitch_arm.";
    private static final String HIGH_MASS = "high_mass.";
    private static final String LOW_MASS = "low_mass.";

    public static Weights from(Safetensors file) {
        List<Map<String, Tensor>> members = new ArrayList<>();
        while (!file.under(GLITCH_ARM + members.size() + ".").isEmpty()) {
            members.add(file.under(GLITCH_ARM + members.size() + "."));
        }
        return new Weights(file.under(AUTOENCODER), List.copyOf(members), file.under(HIGH_MASS), file.under(LOW_MASS));
    }

    Safetensors asSafetensors() {
        Map<String, Tensor> all = new TreeMap<>();
        Safetensors.put(all, AUTOENCODER, autoencoder);
        for (int member = 0; member < glitchArm.size(); member++) {
            Safetensors.put(all, GLITCH_ARM + member + ".", glitchArm.get(member));
        }
        Safetensors.put(all, HIGH_MASS, highMass);
        Safetensors.put(all, LOW_MASS, lowMass);
        return new Safetensors(all, Map.of("format", "pt"));
    }

    /** Checks every tensor's shape, and blames {@code origin} for a wrong one. */
    public TrainedNetworks model(String origin, Standardisation noiseH1, Standardisation noiseL1) {
        if (glitchArm.isEmpty()) {
            throw new BadInputException(origin, "has no glitch arm");
        }
        return new TrainedNetworks(
                Autoencoder.from(new StateDict(origin + " (autoencoder)", autoencoder)),
                glitchArm.stream()
                        .map(member -> Classifier.from(new StateDict(origin + " (glitch arm)", member), 1))
                        .toList(),
                Classifier.from(new StateDict(origin + " (high-mass specialist)", highMass), 2),
                Classifier.from(new StateDict(origin + " (low-mass specialist)", lowMass), 2),
                noiseH1,
                noiseL1);
    }
}
