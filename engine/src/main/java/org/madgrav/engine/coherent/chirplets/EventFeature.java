package org.madgrav.engine.coherent.chirplets;

import java.util.List;

/**
 * The numbers by which events are ranked. None changes if H1 and L1 are swapped. Models and training keys store these
 * names, so they keep the released words: ECHO_SNR is {@link Event#crossSnr}, SWEEP is {@link Chirplet#dispersion},
 * LEAN_GAIN is {@link Event#chirpGain}, and LEFT stands for the {@link Residual}.
 */
public enum EventFeature {
    ENERGY(1),
    WEAKER_ENERGY(1),
    ECHO_SNR(1),
    WEAKER_SHARE(0),
    COHERENCE(1),
    DELAY(0),
    PHASE_LOSS_SHARE(-1),
    FREQUENCY(0),
    WIDTH(0),
    SWEEP(0),
    LEAN_GAIN(0),
    LEAN_GAIN_SHARE(0),
    LEFT_BEFORE(0),
    LEFT_AFTER(0),
    LEFT_SHARE(0),
    NULL_SHARE(-1);

    public static final List<EventFeature> ALL = List.of(values());

    private final int trend;

    EventFeature(int trend) {
        this.trend = trend;
    }

    /** Returns 1 if the rank may only rise with this feature, −1 if it may only fall, and otherwise 0. */
    public int trend() {
        return trend;
    }

    public static float[] row(List<EventFeature> features, Event event) {
        float[] row = new float[features.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = features.get(i).in(event);
        }
        return row;
    }

    private float in(Event event) {
        Fit fit = event.fit();
        Residual residual = event.residual();
        return switch (this) {
            case ENERGY -> fit.energy();
            case WEAKER_ENERGY -> fit.weakerEnergy();
            case ECHO_SNR -> event.crossSnr();
            case WEAKER_SHARE -> fit.weakerEnergy() / fit.energy();
            case COHERENCE -> event.coherence();
            case DELAY -> Math.abs(fit.h1().sample() - fit.l1().sample());
            case PHASE_LOSS_SHARE -> (fit.energy() - event.antiPhaseEnergy()) / Math.max(1, fit.weakerEnergy());
            case FREQUENCY -> (float) event.chirplet().frequencyHz();
            case WIDTH -> (float) event.chirplet().width();
            case SWEEP -> (float) event.chirplet().dispersion();
            case LEAN_GAIN -> event.chirpGain();
            case LEAN_GAIN_SHARE -> event.chirpGain() / fit.energy();
            case LEFT_BEFORE -> residual.before();
            case LEFT_AFTER -> residual.after();
            case LEFT_SHARE -> (residual.before() + residual.after()) / fit.energy();
            case NULL_SHARE -> residual.nullStream() / event.wholeEnergy();
        };
    }
}
