package org.madgrav.engine.paper.networks;

import java.util.List;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.scoring.Standardisation;

/** Every trained network, ready to run. Immutable, and shared between threads. */
public record TrainedNetworks(
        Autoencoder autoencoder,
        List<Classifier> glitchArm,
        Classifier highMass,
        Classifier lowMass,
        Standardisation noiseH1,
        Standardisation noiseL1) {

    public Classifier specialist(Specialist which) {
        return which == Specialist.HIGH_MASS ? highMass : lowMass;
    }

    /** A hash of the numbers that scoring uses, whatever files they came in. */
    public String hash() {
        Digest digest = new Digest();
        autoencoder.addTo(digest);
        glitchArm.forEach(member -> member.addTo(digest));
        highMass.addTo(digest);
        lowMass.addTo(digest);
        return digest.add(new float[] {
                    (float) noiseH1.mean(), (float) noiseH1.spread(), (float) noiseL1.mean(), (float) noiseL1.spread()
                })
                .hex();
    }
}
