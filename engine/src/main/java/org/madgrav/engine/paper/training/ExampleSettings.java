package org.madgrav.engine.paper.training;

import java.util.List;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.training.NoiseSource;

/**
 * How a block of noise becomes examples.
 *
 * @param snrSlope network SNRs have a density ∝ SNR^(−slope)
 * @param shares of the injections, for each of {@link Population#MERGERS}
 */
record ExampleSettings(
        long seed, FrontEndSettings frontEnd, int windowsPerBlock, Range snr, double snrSlope, List<Double> shares)
        implements Fields.Source {
    static ExampleSettings from(Settings settings) {
        List<Double> shares = Population.MERGERS.stream()
                .map(population -> settings.number("training.signals.shares." + population.label(), 0, 1e6))
                .toList();
        if (shares.stream().allMatch(share -> share == 0)) {
            throw new BadInputException("training.signals.shares", "at least one must be above zero");
        }
        return new ExampleSettings(
                NoiseSource.seed(settings),
                FrontEndSettings.from(settings),
                settings.integer("training.windows-per-block", 1, 1024),
                settings.range("training.signals.snr", 1, 1e4),
                settings.number("training.signals.snr-slope", 0, 8),
                shares);
    }

    @Override
    public Fields fields() {
        return new Fields("ExampleSettings")
                .with("seed", seed)
                .with("frontEnd", frontEnd)
                .with("windowsPerBlock", windowsPerBlock)
                .with("snr", snr)
                .with("snrSlope", snrSlope)
                .with("shares", shares);
    }

    double drawSnr(Draws draws) {
        return snrSlope == 1
                ? draws.logUniform(snr.low(), snr.high())
                : draws.powerLaw(snr.low(), snr.high(), snrSlope);
    }

    Population drawPopulation(Draws draws) {
        return Population.MERGERS.get(draws.weighted(shares));
    }
}
