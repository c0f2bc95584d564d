package org.madgrav.engine.coherent.chirplets;

import java.util.List;

/**
 * The numbers by which events are ranked. But for those of the sky, none changes if H1 and L1 are swapped. Models and training keys store these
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
    NULL_SHARE(-1),
    // These need the stage of sweeps.
    SKY(1),
    SKY_ENERGY(1),
    SWEEP_HIGH_HZ(0),
    SWEEP_EARLY(0),
    SWEEP_LATE(0),
    LOUDER_CHI_SQUARED(-1),
    WEAKER_CHI_SQUARED(-1),
    LOUDER_GAIN_SHARE(0),
    WEAKER_GAIN(0),
    LOUDER_PEAK_SHARE(-1),
    WEAKER_PEAK_SHARE(-1),
    LOUDER_PIXEL_SHARE(0),
    WEAKER_PIXEL_SHARE(0),
    PIXEL_CORRELATION(1),
    PIXEL_SNR(1),
    PIXEL_GAIN(0);

    public static final List<EventFeature> ALL = List.of(values());

    /** The energy of a window's peak in noise, below which a weak detector's own says nothing. */
    public static final float TYPICAL_PEAK = 20;

    private final int trend;

    EventFeature(int trend) {
        this.trend = trend;
    }

    /** Returns 1 if the rank may only rise with this feature, −1 if it may only fall, and otherwise 0. */
    public int trend() {
        return trend;
    }

    /** Those that the stages of these settings measure. */
    public static List<EventFeature> of(CoherentSettings settings) {
        return settings.sweeps().isPresent() ? ALL : ALL.subList(0, ALL.indexOf(SKY));
    }

    public static float[] row(List<EventFeature> features, Event event) {
        float[] row = new float[features.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = features.get(i).in(event);
        }
        return row;
    }

    /** The features that an outline settles, with NaN for the others. */
    public static float[] row(List<EventFeature> features, Outline outline) {
        float[] row = new float[features.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = features.get(i).in(outline);
        }
        return row;
    }

    private float in(Outline outline) {
        Chirplet chirplet = outline.chirplet();
        Shape shape = outline.shape();
        return switch (this) {
            case ENERGY -> outline.energy();
            case FREQUENCY -> (float) chirplet.frequencyHz();
            case WIDTH -> (float) chirplet.width();
            case SWEEP -> (float) chirplet.dispersion();
            case SWEEP_HIGH_HZ -> shape instanceof Sweep sweep ? (float) sweep.highHz() : 0;
            case SWEEP_EARLY -> shape instanceof Sweep sweep ? (float) sweep.earlySeconds() : 0;
            case SWEEP_LATE -> shape instanceof Sweep sweep ? (float) (sweep.lateSeconds() * sweep.highHz()) : 0;
            default -> Float.NaN;
        };
    }

    private float in(Event event) {
        Fit fit = event.fit();
        Residual residual = event.residual();
        Consistency.Side louder = event.consistency().louder();
        Consistency.Side weaker = event.consistency().weaker();
        return switch (this) {
            case ENERGY, FREQUENCY, WIDTH, SWEEP, SWEEP_HIGH_HZ, SWEEP_EARLY, SWEEP_LATE ->
                in(new Outline(event.chirplet(), event.shape(), fit.energy()));
            case WEAKER_ENERGY -> fit.weakerEnergy();
            case ECHO_SNR -> event.crossSnr();
            case WEAKER_SHARE -> fit.weakerEnergy() / fit.energy();
            case COHERENCE -> event.coherence();
            case DELAY -> Math.abs(fit.h1().sample() - fit.l1().sample());
            case PHASE_LOSS_SHARE -> (fit.energy() - event.antiPhaseEnergy()) / Math.max(1, fit.weakerEnergy());
            case LEAN_GAIN -> event.chirpGain();
            case LEAN_GAIN_SHARE -> event.chirpGain() / fit.energy();
            case LEFT_BEFORE -> residual.before();
            case LEFT_AFTER -> residual.after();
            case LEFT_SHARE -> (residual.before() + residual.after()) / fit.energy();
            case NULL_SHARE -> residual.nullStream() / event.wholeEnergy();
            case PIXEL_CORRELATION -> event.consistency().pixels().correlation();
            case PIXEL_SNR -> event.consistency().pixels().snr();
            case PIXEL_GAIN -> event.consistency().pixels().snr() / (float) Math.sqrt(fit.weakerEnergy());
            case SKY -> event.consistency().lnSky();
            case SKY_ENERGY -> fit.energy() + 2 * event.consistency().lnSky();
            case LOUDER_CHI_SQUARED -> forgiving(louder);
            case WEAKER_CHI_SQUARED -> forgiving(weaker);
            case LOUDER_GAIN_SHARE -> louder.chirpGain() / louder.energy();
            case WEAKER_GAIN -> weaker.chirpGain() / (float) Math.sqrt(weaker.energy());
            case LOUDER_PEAK_SHARE -> louder.peakExcess() / louder.energy();
            case WEAKER_PEAK_SHARE -> (weaker.peakExcess() + weaker.energy()) / Math.max(TYPICAL_PEAK, weaker.energy());
            case LOUDER_PIXEL_SHARE -> louder.loudestPixel() / louder.energy();
            case WEAKER_PIXEL_SHARE -> weaker.loudestPixel() / Math.max(TYPICAL_PEAK, weaker.energy());
        };
    }

    /** No shape fits a loud signal exactly, so its χ² grows with its energy too. */
    private static float forgiving(Consistency.Side side) {
        return side.chiSquared() / (1 + side.energy() / 200);
    }
}
