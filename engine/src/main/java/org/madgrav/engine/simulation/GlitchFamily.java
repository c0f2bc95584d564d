package org.madgrav.engine.simulation;

import java.util.List;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.strain.Detector;

/** Kinds of glitch, named as in Gravity Spy. But for {@link #O3_FIT}, the shapes are simple likenesses. */
public enum GlitchFamily {
    /** A few milliseconds long, and broad in frequency. */
    BLIP,
    /** A blip's slower, lower cousin, triangular in a spectrogram. */
    TOMTE,
    /** A very loud blip with low-frequency fins. */
    KOI_FISH,
    /** Arches of a second or more, below 50 Hz. */
    SCATTERED_LIGHT,
    /** A tone that sweeps down and up again. */
    WHISTLE,
    /** Short arches, several to a second. */
    FAST_SCATTERING,
    /** A low chirp that rises, as a merger's does, and 0.4 s later one that falls. */
    PAIRED_DOVES,
    /** A blip, tomte or koi fish that is drawn as real ones of O3 are distributed; see {@link FittedGlitch}. */
    O3_FIT,
    /** One arch of scattered light, of 0.25 to 3 s. */
    ARCH,
    /** A second or so of noise in a middle band, in several swells. */
    SCRATCHY,
    /** Two to four blips in quick succession. */
    REPEATING_BLIPS;

    /**
     * The default families. Those of {@link #UNTRAINED} are in no training, to test a model on glitches that it has not seen.
     */
    public static final List<GlitchFamily> USUAL = List.of(BLIP, TOMTE, KOI_FISH, SCATTERED_LIGHT, WHISTLE);

    public static final List<GlitchFamily> UNTRAINED =
            List.of(FAST_SCATTERING, PAIRED_DOVES, SCRATCHY, REPEATING_BLIPS);

    /** The name in tables and settings, such as {@code koi-fish}. */
    public String label() {
        return Spelling.of(this);
    }

    /** A glitch of this family, centred on GPS {@code second + fraction}. */
    public Glitch draw(Detector detector, long second, double fraction, Draws draws) {
        // A fitted glitch's SNR and frequency go with the rest of its shape, so its seed decides them all.
        long fitSeed = this == O3_FIT ? drawSeed(draws) : 0;
        return new Glitch(
                detector,
                second,
                fraction,
                this,
                drawSnr(draws, fitSeed),
                drawFrequencyHz(draws, fitSeed),
                this == O3_FIT ? fitSeed : drawSeed(draws));
    }

    private static long drawSeed(Draws draws) {
        return (long) draws.uniform(0, 0x1p53);
    }

    private double drawSnr(Draws draws, long fitSeed) {
        return switch (this) {
            case O3_FIT -> FittedGlitch.drawn(fitSeed).snr();
            case BLIP, WHISTLE, PAIRED_DOVES, SCRATCHY, REPEATING_BLIPS -> draws.powerLaw(7.5, 150, 3);
            case TOMTE -> draws.powerLaw(10, 150, 3);
            case KOI_FISH -> draws.powerLaw(30, 1000, 2.2);
            case SCATTERED_LIGHT, FAST_SCATTERING, ARCH -> draws.powerLaw(7.5, 100, 2.8);
        };
    }

    private double drawFrequencyHz(Draws draws, long fitSeed) {
        return switch (this) {
            case O3_FIT -> FittedGlitch.drawn(fitSeed).frequencyHz();
            case ARCH -> draws.uniform(22, 55);
            case BLIP, REPEATING_BLIPS -> draws.logUniform(60, 250);
            case SCRATCHY -> draws.logUniform(60, 120);
            case TOMTE -> draws.logUniform(22, 40);
            case KOI_FISH -> draws.logUniform(60, 140);
            case SCATTERED_LIGHT -> draws.logUniform(24, 48);
            case WHISTLE -> draws.logUniform(60, 600);
            case FAST_SCATTERING -> draws.logUniform(25, 60);
            case PAIRED_DOVES -> draws.logUniform(25, 45);
        };
    }
}
