package org.madgrav.engine.training;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/** Noise with pure tones in it. Calibration lines are such tones, and whiten differently from narrow-band noise. */
record NoiseWithTones(StrainSource noise, List<Tone> tones) implements StrainSource {
    private static final int MOST_TONES = 6;

    record Tone(double frequencyHz, double amplitude, double phase) {}

    /** Each tone stands from 3 to 200 times above the ASD in a 4 s periodogram. */
    static NoiseWithTones draw(StrainSource noise, Spectrum spectrum, Draws draws) {
        List<Tone> tones = new ArrayList<>();
        for (int i = draws.below(MOST_TONES + 1); i > 0; i--) {
            double hz = draws.logUniform(15, 1200);
            tones.add(new Tone(hz, spectrum.asdAt(hz) * draws.logUniform(3, 200), draws.angle()));
        }
        return new NoiseWithTones(noise, tones);
    }

    @Override
    public List<Segment> segments() {
        return noise.segments();
    }

    @Override
    public void read(Segment span, double[] into) {
        noise.read(span, into);
        long elapsed = span.start() - segments().get(0).start();
        double[] sines = new double[SAMPLE_RATE_HZ];
        double[] cosines = new double[SAMPLE_RATE_HZ];
        for (Tone tone : tones) {
            double perSecond = 2 * Math.PI * tone.frequencyHz;
            for (int i = 0; i < SAMPLE_RATE_HZ; i++) {
                sines[i] = tone.amplitude * Math.sin(perSecond * i / SAMPLE_RATE_HZ);
                cosines[i] = tone.amplitude * Math.cos(perSecond * i / SAMPLE_RATE_HZ);
            }
            for (int second = 0; second < span.seconds(); second++) {
                double phase = tone.phase + perSecond * (double) (elapsed + second);
                double sin = Math.sin(phase);
                double cos = Math.cos(phase);
                for (int i = 0; i < SAMPLE_RATE_HZ; i++) {
                    into[second * SAMPLE_RATE_HZ + i] += sin * cosines[i] + cos * sines[i];
                }
            }
        }
    }

    @Override
    public String describe(long gps) {
        return noise.describe(gps);
    }
}
