package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code coherent}. An energy is a squared SNR, and its mean in noise is 2. */
public record CoherentSettings(
        Range bandHz,
        List<Double> widths,
        double leastLeaningWidth,
        double highestLeaningHz,
        List<Double> leans,
        double driftSigmas,
        int maxDelaySamples,
        double minSeedEnergy,
        double minPartnerEnergy,
        double minNetworkEnergy)
        implements Fields.Source {
    public static CoherentSettings from(Settings settings) {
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
                settings.number("coherent.min-network-energy", 0, 1e6));
    }

    private static List<Double> rising(double[] values) {
        return Arrays.stream(values).sorted().distinct().boxed().toList();
    }

    /** 1 inside the band, falling smoothly to 0 over the last tenth of each end's frequency. */
    double passed(double hertz) {
        return rise((hertz / bandHz.low() - 1) * 10) * rise((1 - hertz / bandHz.high()) * 10);
    }

    /** Half a cosine from 0 at 0 to 1 at 1. */
    static double rise(double along) {
        return along <= 0 ? 0 : along >= 1 ? 1 : 0.5 - 0.5 * StrictMath.cos(Math.PI * along);
    }

    @Override
    public Fields fields() {
        return new Fields("CoherentSettings")
                .with("bandHz", bandHz)
                .with("widths", widths)
                .with("leastLeaningWidth", leastLeaningWidth)
                .with("highestLeaningHz", highestLeaningHz)
                .with("leans", leans)
                .with("driftSigmas", driftSigmas)
                .with("maxDelaySamples", maxDelaySamples)
                .with("minSeedEnergy", minSeedEnergy)
                .with("minPartnerEnergy", minPartnerEnergy)
                .with("minNetworkEnergy", minNetworkEnergy);
    }
}
