package org.madgrav.engine.injections;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.io.BadInputException;

/**
 * Draws injections. The source of injection k depends only on the seed, k and the population. Safe to use from many
 * threads.
 *
 * @param banks the populations whose usual waveforms are replaced
 */
public record Injector(long seed, Map<Population, WaveformBank> banks) {
    public Injector {
        banks = Map.copyOf(banks);
    }

    public Injector(long seed) {
        this(seed, Map.of());
    }

    /** Returns injection {@code index}, at the distance that gives it this network SNR against the two spectra. */
    public Injection draw(long index, Population population, double networkSnr, Spectrum h1, Spectrum l1) {
        Draws draws = new Draws(seed, "source", index);
        WaveformBank bank = banks.get(population);
        Signal signal = bank == null ? Signals.draw(population, draws) : bank.draw(seed, index, draws);
        PassBand band = PassBand.of(h1, l1);
        Transient inH1 = band.cut(signal.h1());
        Transient inL1 = band.cut(signal.l1());
        double snrH1 = inH1.snr(h1);
        double snrL1 = inL1.snr(l1);
        double gain = networkSnr / Math.hypot(snrH1, snrL1);
        if (!(gain > 0 && Double.isFinite(gain))) {
            throw new BadInputException(
                    bank == null ? population.label() : bank.name(),
                    "injection " + index + " cannot be scaled to SNR " + networkSnr + " between 20 and 1700 Hz");
        }
        InjectionParameters parameters = new InjectionParameters(
                index,
                population,
                signal.model(),
                networkSnr,
                gain * snrH1,
                gain * snrL1,
                signal.livingstonLagSeconds(),
                signal.sky(),
                signal.merger().map(made -> new Merger(made.mass1(), made.mass2(), made.distanceMpc() / gain)),
                signal.details());
        return new Injection(parameters, inH1, inL1, gain);
    }

    /**
     * The volume in which injection {@code index} would be seen, over that of one that is overhead and face on. It takes no
     * waveform, and is 1 for a population that comes from a bank.
     */
    public double relativeVolume(long index, Population population) {
        return banks.containsKey(population)
                ? 1
                : Math.pow(Signals.response(population, new Draws(seed, "source", index)), 3);
    }

    /** Sentences that results should carry, on where these populations' waveforms differ from the paper's. */
    public List<String> notes(Collection<Population> populations) {
        List<String> notes = new ArrayList<>();
        for (Population population : populations) {
            WaveformBank bank = banks.get(population);
            if (bank != null) {
                notes.add("The " + population.label() + " population is drawn from " + bank.description() + ".");
            } else if (population == Population.ULTRAMASSIVE) {
                notes.add("No waveform bank was given, so the ultramassive population uses IMRPhenomPv2, which lacks"
                        + " the higher harmonics of the paper's IMRPhenomXPHM.");
            }
        }
        return List.copyOf(notes);
    }
}
