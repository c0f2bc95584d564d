package org.madgrav.engine.simulation;

import java.util.List;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.settings.Spelling;

/** Kinds of glitch, named as in Gravity Spy. The shapes are simple likenesses, and are not fitted to real glitches. */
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
    PAIRED_DOVES;

    /**
     * The default families, and the only ones in training. The others test a model on glitches that it has not seen.
     */
    public static final List<GlitchFamily> USUAL = List.of(BLIP, TOMTE, KOI_FISH, SCATTERED_LIGHT, WHISTLE);

    /** The name in tables and settings, such as {@code koi-fish}. */
    public String label() {
        return Spelling.of(this);
    }

    double drawSnr(Draws draws) {
        return switch (this) {
            case BLIP, WHISTLE, PAIRED_DOVES -> draws.powerLaw(7.5, 150, 3);
            case TOMTE -> draws.powerLaw(10, 150, 3);
            case KOI_FISH -> draws.powerLaw(30, 1000, 2.2);
            case SCATTERED_LIGHT, FAST_SCATTERING -> draws.powerLaw(7.5, 100, 2.8);
        };
    }

    double drawFrequencyHz(Draws draws) {
        return switch (this) {
            case BLIP -> draws.logUniform(60, 250);
            case TOMTE -> draws.logUniform(22, 40);
            case KOI_FISH -> draws.logUniform(60, 140);
            case SCATTERED_LIGHT -> draws.logUniform(24, 48);
            case WHISTLE -> draws.logUniform(60, 600);
            case FAST_SCATTERING -> draws.logUniform(25, 60);
            case PAIRED_DOVES -> draws.logUniform(25, 45);
        };
    }
}
