package org.madgrav.engine.simulation;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Transient;
import org.madgrav.engine.strain.StrainSource;
import org.madgrav.engine.waveforms.Bursts;
import org.madgrav.engine.waveforms.FrequencySeries;

/** Glitches' raw strain, centred on t = 0, at an arbitrary amplitude. */
public final class GlitchShapes {
    /** No glitch reaches further than this from its centre. */
    static final int REACH_SECONDS = 8;

    private static final int RATE = StrainSource.SAMPLE_RATE_HZ;
    private static final int SHORT_SECONDS = 4;
    private static final double DOVES_APART_SECONDS = 0.4;

    private GlitchShapes() {}

    public static Transient of(Glitch glitch) {
        Draws draws = new Draws(glitch.shapeSeed(), "glitch shape", 0);
        double hz = glitch.frequencyHz();
        FrequencySeries series =
                switch (glitch.family()) {
                    case BLIP -> pulse(hz, draws.uniform(0.5, 0.9), draws.angle());
                    case TOMTE -> pulse(hz, draws.uniform(0.45, 0.65), draws.angle());
                    case KOI_FISH -> koiFish(hz, draws);
                    case SCATTERED_LIGHT -> arches(hz, draws.uniform(1, 3), 1 + 2 * draws.below(2), draws.angle());
                    case WHISTLE -> whistle(hz, draws);
                    case FAST_SCATTERING -> arches(hz, draws.uniform(0.2, 0.5), 3 + draws.below(8), draws.angle());
                    case PAIRED_DOVES -> doves(hz, draws);
                    case SCRATCHY -> scratchy(hz, draws);
                    case REPEATING_BLIPS -> repeatingBlips(hz, draws);
                    case O3_FIT -> pulse(FittedGlitch.drawn(glitch.shapeSeed()));
                    case ARCH -> arches(hz, draws.logUniform(0.25, 3), 1, draws.angle());
                };
        return inBand(series);
    }

    public static Transient of(FittedGlitch fit) {
        return inBand(pulse(fit));
    }

    private static FrequencySeries pulse(FittedGlitch fit) {
        return pulse(fit.frequencyHz(), 1 / Math.sqrt(fit.gamma()), fit.phase());
    }

    private static Transient inBand(FrequencySeries series) {
        return new Transient(series.faded(6, 14).faded(2000, 1700), 0.5 / series.stepHz());
    }

    /** h̃(f) = exp(−ln²(f/peak)/2w² + i·phase), the shape of Bondarescu, Lundgren and Macas (arXiv:2309.06594). */
    private static FrequencySeries pulse(double peakHz, double logWidth, double phase) {
        double[] values = new double[SHORT_SECONDS * RATE];
        double cos = Math.cos(phase);
        double sin = Math.sin(phase);
        for (int k = 1; k < values.length / 2; k++) {
            double away = Math.log(k / (SHORT_SECONDS * peakHz)) / logWidth;
            double amplitude = Math.exp(-away * away / 2);
            values[2 * k] = amplitude * cos;
            values[2 * k + 1] = amplitude * sin;
        }
        return new FrequencySeries(1.0 / SHORT_SECONDS, values);
    }

    private static FrequencySeries koiFish(double peakHz, Draws draws) {
        FrequencySeries body = pulse(peakHz, draws.uniform(0.8, 1.2), draws.angle());
        FrequencySeries fin = pulse(draws.uniform(25, 45), 0.35, draws.angle());
        double apartSeconds = draws.uniform(0.03, 0.08);
        double size = draws.uniform(0.3, 0.8);
        double[] before = fin.delayed(-apartSeconds).values();
        double[] after = fin.delayed(apartSeconds).values();
        Arrays.setAll(body.values(), i -> body.values()[i] + size * (before[i] + after[i]));
        return body;
    }

    /** The fringes of light thrown back by a swaying surface, whose frequency follows that surface's speed. */
    private static FrequencySeries arches(double topHz, double archSeconds, int arches, double phase) {
        return sampled(
                2 * REACH_SECONDS,
                arches * archSeconds,
                t -> phase + 2 * topHz * archSeconds * Math.sin(Math.PI * t / archSeconds));
    }

    /** The beat of two oscillators as their frequencies approach and part. */
    private static FrequencySeries whistle(double bottomHz, Draws draws) {
        double seconds = draws.logUniform(0.2, 1.5);
        double riseHz = draws.uniform(300, 1100);
        double phase = draws.angle();
        return sampled(
                SHORT_SECONDS,
                seconds,
                t -> phase + 2 * Math.PI * t * (bottomHz + riseHz * 4 * t * t / (3 * seconds * seconds)));
    }

    private static FrequencySeries doves(double bottomHz, Draws draws) {
        double seconds = draws.logUniform(0.1, 0.3);
        double riseHz = bottomHz * draws.uniform(0.5, 1.5);
        double[] values = new double[SHORT_SECONDS * RATE];
        for (int sign : new int[] {1, -1}) {
            double phase = draws.angle();
            double size = draws.uniform(0.5, 1);
            double[] dove = sampled(
                            SHORT_SECONDS,
                            seconds,
                            t -> phase + Math.PI * t * (2 * bottomHz + riseHz * (1 + sign * t / seconds)))
                    .delayed(-sign * DOVES_APART_SECONDS / 2)
                    .values();
            Arrays.setAll(values, i -> values[i] + size * dove[i]);
        }
        return new FrequencySeries(1.0 / SHORT_SECONDS, values);
    }

    /** Noise over one octave, in three to six swells that lie 0.1 to 0.3 s apart. */
    private static FrequencySeries scratchy(double lowHz, Draws draws) {
        double[] pair = new double[2];
        DoubleSupplier normal = () -> {
            draws.normals(pair);
            return pair[0];
        };
        double apartSeconds = draws.uniform(0.1, 0.3);
        return inSuccession(
                3 + draws.below(4),
                apartSeconds,
                draws,
                () -> Bursts.whiteNoise(lowHz, 2 * lowHz, apartSeconds / 3, normal)
                        .plus());
    }

    private static FrequencySeries repeatingBlips(double peakHz, Draws draws) {
        FrequencySeries blip = pulse(peakHz, draws.uniform(0.5, 0.9), draws.angle());
        return inSuccession(2 + draws.below(3), draws.logUniform(0.05, 0.4), draws, () -> blip);
    }

    private static FrequencySeries inSuccession(
            int count, double apartSeconds, Draws draws, Supplier<FrequencySeries> part) {
        double[] values = new double[SHORT_SECONDS * RATE];
        for (int i = 0; i < count; i++) {
            double size = draws.uniform(0.3, 1);
            double[] one =
                    part.get().delayed((i - (count - 1) / 2.0) * apartSeconds).values();
            Arrays.setAll(values, k -> values[k] + size * one[k]);
        }
        return new FrequencySeries(1.0 / SHORT_SECONDS, values);
    }

    /** A tone of this phase under a Hann envelope of this length. */
    private static FrequencySeries sampled(int periodSeconds, double seconds, DoubleUnaryOperator phase) {
        double[] samples = new double[periodSeconds * RATE];
        int reach = (int) (seconds / 2 * RATE);
        for (int i = -reach; i <= reach; i++) {
            double t = i / (double) RATE;
            double envelope = Math.cos(Math.PI * t / seconds);
            samples[Math.floorMod(i, samples.length)] = envelope * envelope * Math.cos(phase.applyAsDouble(t));
        }
        return FrequencySeries.ofSamples(samples);
    }
}
