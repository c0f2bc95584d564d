package org.madgrav.engine.coherent.chirplets;

import org.madgrav.engine.coherent.Burst;

/**
 * A transient that both detectors' traces share, with all that was measured of it.
 *
 * @param uprightEnergy the energy of the best chirplet that does not lean
 * @param antiPhaseEnergy see {@link JointFit#antiPhaseEnergy}
 *
 */
public record Event(Chirplet chirplet, Fit fit, float uprightEnergy, float antiPhaseEnergy, Residual leftover) {
    public float energy() {
        return fit.energy();
    }

    /** 2·H1·L1 / (E_H + E_L), like the paper's C, but over the chirplet and the loud pixels around it. */
    public float coherence() {
        return 2 * cross() / wholeEnergy();
    }

    float cross() {
        return (float) Math.sqrt(fit.h1().energy() * fit.l1().energy()) + leftover.cross();
    }

    float wholeEnergy() {
        return fit.energy() + leftover.loudH1() + leftover.loudL1();
    }

    /** The SNR in the quieter detector of all that the louder one shows. */
    float echoSnr() {
        return cross()
                / (float) Math.sqrt(
                        Math.max(fit.h1().energy() + leftover.loudH1(), fit.l1().energy() + leftover.loudL1()));
    }

    /** The energy that leaning gains, negative if the frequency falls. */
    float leanGain() {
        return (float) Math.signum(chirplet.lean()) * Math.max(0, fit.energy() - uprightEnergy);
    }

    /** Its end is where the frequency one width above the centre arrives, which for a merger is near the peak. */
    public Burst burst() {
        double lateSeconds = chirplet.delaySeconds(chirplet.frequencyHz() * StrictMath.exp(chirplet.width()));
        return new Burst(
                (float) (fit.h1().sample() - Trace.CENTRE) / Trace.RATE_HZ + (float) Math.max(0, lateSeconds),
                (float) (fit.l1().sample() - fit.h1().sample()) / Trace.RATE_HZ,
                (float) Math.sqrt(fit.h1().energy()),
                (float) Math.sqrt(fit.l1().energy()),
                (float) chirplet.frequencyHz(),
                (float) (2 * chirplet.width() * chirplet.frequencyHz()),
                (float) (2 * chirplet.seconds()),
                (float) chirplet.lean());
    }
}
