package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import org.madgrav.engine.coherent.Burst;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.followup.WhitenedEvent;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.strain.Detector;

/** Hands a pair of stored traces to the follow-up, which needs no strain. */
public final class EventTraces {
    private EventTraces() {}

    /** The filters are those of the windows' blocks. */
    public static WhitenedEvent whitened(
            CoherentSettings settings, long gps, Burst burst, StoredWindows windows, ScoredStrain.Filters filters) {
        Trace h1 = TraceFrontEnd.unpack(windows.find(Detector.H1, gps), new Trace(settings));
        Trace l1 = TraceFrontEnd.unpack(windows.find(Detector.L1, gps), new Trace(settings));
        Chirplet likeness =
                new Chirplet(burst.frequencyHz(), burst.bandwidthHz() / (2 * burst.frequencyHz()), burst.lean());

        double[] conjugate =
                likeness.conjugateSpectrum(settings, 1.0 / WhitenedEvent.SECONDS, 1, WhitenedEvent.BINS - 1);
        double[] wavelet = new double[2 * WhitenedEvent.BINS];
        Arrays.setAll(wavelet, i -> i < 2 ? 0 : conjugate[i - 2] * (i % 2 == 0 ? 1 : -1));
        return new WhitenedEvent(
                gps,
                side(settings, h1, filters.at(Detector.H1, gps)),
                side(settings, l1, filters.at(Detector.L1, gps)),
                WhitenedEvent.SECONDS / 2.0 + burst.offsetSeconds(),
                h1.seconds() / 2 + burst.offsetSeconds(),
                wavelet,
                Math.pow(burst.snrH1(), 2) + Math.pow(burst.snrL1(), 2));
    }

    private static WhitenedEvent.Side side(CoherentSettings settings, Trace trace, WhiteningFilter filter) {
        double[] strain = new double[WhitenedEvent.SAMPLES];
        Arrays.setAll(strain, i -> trace.samples()[Trace.CENTRE - strain.length / 2 + i]);
        double[] response = new double[WhitenedEvent.BINS];
        Arrays.setAll(
                response,
                k -> settings.bandHz().low() <= hertz(k)
                                && hertz(k) <= settings.bandHz().high()
                        ? filter.gain(k * Window.SECONDS / WhitenedEvent.SECONDS)
                        : 0);
        if (settings.sweeps().isPresent()) {
            followLevel(trace, response);
        }
        return new WhitenedEvent.Side(strain, response);
    }

    private static double hertz(int bin) {
        return (double) bin / WhitenedEvent.SECONDS;
    }

    /** Drift or a change of level may have given the window other gains than its block's. The trace keeps them for each half octave. */
    private static void followLevel(Trace trace, double[] response) {
        double[] blocks = TraceMaker.sensitivities(bin -> response[bin]);
        double[] ratios = new double[blocks.length];
        Arrays.setAll(ratios, i -> blocks[i] > 0 ? trace.sensitivity(i) / blocks[i] : 1);
        for (int k = 1; k < response.length; k++) {
            double position = Math.max(
                    0, Math.min(ratios.length - 1, 2 * Math.log(hertz(k) / Trace.sensitivityHz(0)) / Math.log(2)));
            int below = Math.min(ratios.length - 2, (int) position);
            response[k] *= ratios[below] + (position - below) * (ratios[below + 1] - ratios[below]);
        }
    }
}
