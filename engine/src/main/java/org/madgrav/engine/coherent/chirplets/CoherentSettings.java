package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;

/**
 * The settings under {@code coherent}. An energy is a squared SNR, whose mean in Gaussian noise is 2. The settings and
 * the stored keys keep their released words: "lean" for the chirp rate, and "seed" for a window's peak.
 */
public record CoherentSettings(
        Range bandHz,
        List<Double> widths,
        double leastChirpingWidth,
        double highestChirpingHz,
        List<Double> chirpRates,
        double driftSigmas,
        int maxDelaySamples,
        double minPeakEnergy,
        double minPartnerEnergy,
        double minNetworkEnergy,
        boolean smoothSpectrum,
        Optional<Sweeps> sweeps)
        implements Fields.Source {
    /** The settings of {@link Stage#SWEEPS}. */
    public record Sweeps(double longestEarlySeconds, double spacingRadians, double minPartnerEnergy) {}

    public static CoherentSettings from(Settings settings, Set<Stage> stages) {
        Range bandHz = settings.range("coherent.band-hz", 10, 500);
        if (bandHz.high() < 4 * bandHz.low()) {
            throw new BadInputException("coherent.band-hz", "must span two octaves or more");
        }
        List<Double> widths = rising(settings.numbers("coherent.widths", 0.02, 0.7));
        if (widths.size() < 2 || widths.get(widths.size() - 1) < 0.1) {
            throw new BadInputException("coherent.widths", "needs two or more, with one of at least 0.1");
        }
        return new CoherentSettings(
                bandHz,
                widths,
                settings.number("coherent.least-leaning-width", 0.1, 1),
                settings.number("coherent.highest-leaning-hz", 0, 500),
                rising(settings.numbers("coherent.leans", 0.1, 100)),
                settings.number("coherent.drift-sigmas", 0.5, 1e6),
                (int) (Trace.RATE_HZ * settings.number("coherent.max-delay-seconds", 0.01, 0.015)),
                settings.number("coherent.min-seed-energy", 0, 1e6),
                settings.number("coherent.min-partner-energy", 1, 1e6),
                settings.number("coherent.min-network-energy", 0, 1e6),
                stages.contains(Stage.SMOOTH_SPECTRUM),
                stages.contains(Stage.SWEEPS)
                        ? Optional.of(new Sweeps(
                                settings.number("coherent.sweeps.longest-early-seconds", 0.1, 3),
                                settings.number("coherent.sweeps.spacing-radians", 0.2, 1),
                                settings.number("coherent.sweeps.min-partner-energy", 1, 1e6)))
                        : Optional.empty());
    }

    private static List<Double> rising(double[] values) {
        return Arrays.stream(values).sorted().distinct().boxed().toList();
    }

    /** The band-pass gain: 1 inside the band, falling smoothly to 0 within 10% of the frequency of each edge. */
    double bandGain(double hertz) {
        return rise((hertz / bandHz.low() - 1) * 10) * rise((1 - hertz / bandHz.high()) * 10);
    }

    /** A Hann ramp: (1 − cos πx)/2 for x from 0 to 1, and constant outside. */
    static double rise(double x) {
        return x <= 0 ? 0 : x >= 1 ? 1 : 0.5 - 0.5 * StrictMath.cos(Math.PI * x);
    }

    /** Those on which a window's trace depends. */
    public Fields traceFields() {
        Fields fields = new Fields("CoherentSettings")
                .with("bandHz", bandHz)
                .with("widths", widths)
                .with("leastLeaningWidth", leastChirpingWidth)
                .with("highestLeaningHz", highestChirpingHz)
                .with("leans", chirpRates)
                .with("driftSigmas", driftSigmas);
        // A stage that is off adds nothing, so that the first release's keys stay valid.
        sweeps.ifPresent(on -> fields.with("sweeps", List.of(on.longestEarlySeconds, on.spacingRadians)));
        return smoothSpectrum ? fields.with("smoothSpectrum", true) : fields;
    }

    @Override
    public Fields fields() {
        Fields fields = traceFields()
                .with("maxDelaySamples", maxDelaySamples)
                .with("minSeedEnergy", minPeakEnergy)
                .with("minPartnerEnergy", minPartnerEnergy)
                .with("minNetworkEnergy", minNetworkEnergy);
        sweeps.ifPresent(on -> fields.with("sweepsMinPartnerEnergy", on.minPartnerEnergy));
        return fields;
    }
}
