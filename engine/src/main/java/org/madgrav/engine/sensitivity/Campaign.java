package org.madgrav.engine.sensitivity;

import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Fields;

/**
 * Which population and network SNR each injection gets. Indices cycle through the levels and then the populations, so
 * that a campaign can stop anywhere and stay balanced.
 *
 * @param snrLevels each level stands for a cell of SNRs, out to the geometric midpoints with its neighbours
 * @param spread if true, SNRs are log-uniform over each cell, which makes volumes exact; if false, they sit on the
 *     levels, which makes a volume a quadrature with one point for each level
 */
public record Campaign(long seed, List<Population> populations, List<Double> snrLevels, boolean spread)
        implements Fields.Source {
    static final List<Double> PAPER_SNR_LEVELS =
            List.of(5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0, 40.0, 60.0, 80.0);

    public Campaign {
        List<Double> levels = List.copyOf(snrLevels);
        if (levels.size() < 2
                || !(levels.get(0) > 0 && Double.isFinite(levels.get(levels.size() - 1)))
                || IntStream.range(1, levels.size()).anyMatch(i -> !(levels.get(i) > levels.get(i - 1)))) {
            throw new BadInputException("SNR levels", "give two or more, positive and rising");
        }
        if (populations.isEmpty()) {
            throw new BadInputException("populations", "name at least one");
        }
        snrLevels = levels;
        populations = List.copyOf(populations);
    }

    /** The paper's populations, spread about its levels. */
    public static Campaign standard(long seed) {
        return new Campaign(seed, Population.MERGERS, PAPER_SNR_LEVELS, true);
    }

    public Population population(long index) {
        return populations.get(Math.floorMod(index / snrLevels.size(), populations.size()));
    }

    public double networkSnr(long index) {
        int level = Math.floorMod(index, snrLevels.size());
        return spread
                ? new Draws(seed, "campaign snr", index).logUniform(edge(level), edge(level + 1))
                : snrLevels.get(level);
    }

    public Injection draw(Injector injector, long index, Spectrum h1, Spectrum l1) {
        return injector.draw(index, population(index), networkSnr(index), h1, l1);
    }

    /** Returns the cell of SNRs around each level. */
    public Bins snrCells() {
        return Bins.of(IntStream.rangeClosed(0, snrLevels.size())
                .mapToDouble(this::edge)
                .toArray());
    }

    private double edge(int index) {
        if (index == 0 || index == snrLevels.size()) {
            return snrLevels.get(Math.max(0, index - 1));
        }
        return Math.sqrt(snrLevels.get(index - 1) * snrLevels.get(index));
    }

    @Override
    public Fields fields() {
        return new Fields("Campaign")
                .with("seed", seed)
                .with("populations", populations.stream().map(Population::name).toList())
                .with("snrLevels", snrLevels)
                .with("spread", spread);
    }
}
