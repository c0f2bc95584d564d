package org.madgrav.engine.coherent.chirplets;

import org.madgrav.engine.coherent.Burst;

/**
 * A transient that both detectors see, with all that was measured of it. Below, E_H and E_L are each detector's energy
 * in the chirplet and in the loud pixels of the residual, and X is their phase-aligned cross product over the same.
 *
 * @param chirplet the fitted {@code shape}, or the chirplet that is most like it
 * @param sineGaussianEnergy the network energy of the best nearby chirplet whose chirp rate is zero
 * @param antiPhaseEnergy see {@link JointFit#antiPhaseEnergy}
 */
public record Event(
        Chirplet chirplet,
        Shape shape,
        Fit fit,
        float sineGaussianEnergy,
        float antiPhaseEnergy,
        Residual residual,
        Consistency consistency) {
    /** The squared network SNR of the chirplet alone. */
    public float energy() {
        return fit.energy();
    }

    /** 2X / (E_H + E_L), which is 1 for the same wave in both detectors. It is the analogue of the paper's C. */
    public float coherence() {
        return 2 * cross() / wholeEnergy();
    }

    float cross() {
        return (float) Math.sqrt(fit.h1().energy() * fit.l1().energy()) + residual.cross();
    }

    float wholeEnergy() {
        return fit.energy() + residual.loudH1() + residual.loudL1();
    }

    /** X / √max(E_H, E_L): the SNR in the quieter detector when the louder one's data are the template. */
    float crossSnr() {
        return cross()
                / (float) Math.sqrt(
                        Math.max(fit.h1().energy() + residual.loudH1(), fit.l1().energy() + residual.loudL1()));
    }

    /** The energy gained over the sine-Gaussian, with the sign of the chirp rate. */
    float chirpGain() {
        return (float) Math.signum(chirplet.chirpRate()) * Math.max(0, fit.energy() - sineGaussianEnergy);
    }

    /**
     * The event's time is when the frequency f₀·exp(w) arrives, or 0.8·f_high in a sweep. That is near a merger's peak, or the centre if that is later.
     */
    public Burst burst() {
        double lateSeconds = shape instanceof Sweep sweep
                ? sweep.delaySeconds(0.8 * sweep.highHz())
                : chirplet.delaySeconds(chirplet.frequencyHz() * StrictMath.exp(chirplet.width()));
        return new Burst(
                (float) (fit.h1().sample() - Trace.CENTRE) / Trace.RATE_HZ + (float) Math.max(0, lateSeconds),
                (float) (fit.l1().sample() - fit.h1().sample()) / Trace.RATE_HZ,
                (float) Math.sqrt(fit.h1().energy()),
                (float) Math.sqrt(fit.l1().energy()),
                (float) chirplet.frequencyHz(),
                (float) (2 * chirplet.width() * chirplet.frequencyHz()),
                (float) (2 * chirplet.seconds()),
                (float) chirplet.chirpRate());
    }
}
