package org.madgrav.engine.recovery;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.WaveformBank;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.Screening;
import org.madgrav.engine.scoring.SpectrumEstimator;
import org.madgrav.engine.scoring.WindowTimes;
import org.madgrav.engine.sensitivity.Campaign;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.work.Workers;

/** Draws a campaign's injections and places them evenly over a run's windows. Safe to use from many threads. */
public record InjectionSource(Map<Population, WaveformBank> banks, Spectrum h1, Spectrum l1) {
    private static final int PLACING_TRIES = 1000;
    private static final String HIGHER_MODES = "injections.higher-modes";

    /** SNRs are measured against the run's own typical spectra, whatever it was whitened with. */
    public static InjectionSource of(ScoredRun run, Workers workers) {
        Observation data = run.strain().data();
        Screening screening = run.source().frontEnd().blocks().screening();
        return new InjectionSource(
                banks(run.source().settings()),
                SpectrumEstimator.reference(data.h1(), data.plan(), screening, workers),
                SpectrumEstimator.reference(data.l1(), data.plan(), screening, workers));
    }

    /** The waveforms that the settings choose in place of the usual ones. */
    public static Map<Population, WaveformBank> banks(Settings settings) {
        Map<Population, WaveformBank> banks = new EnumMap<>(Population.class);
        if (settings.flag(HIGHER_MODES)) {
            if (settings.path("injections.banks.ultramassive").isPresent()) {
                throw new BadInputException(
                        HIGHER_MODES, "cannot be used with injections.banks.ultramassive; set only one");
            }
            banks.put(Population.ULTRAMASSIVE, WaveformBank.higherModes());
        }
        for (Population population : Population.MERGERS) {
            settings.path("injections.banks." + population.label())
                    .ifPresent(path -> banks.put(population, WaveformBank.open(path)));
        }

        return banks;
    }

    /** The settings that choose the waveforms, as text for a key. Those of the first release keep their text. */
    public static String waveformSettings(Settings settings) {
        return settings.render(key -> key.startsWith("injections.banks."))
                + (settings.flag(HIGHER_MODES) ? HIGHER_MODES : "")
                // The contents count too, because a bank can be replaced under the same name.
                + banks(settings).values().stream()
                        .flatMap(bank -> bank.files().stream())
                        .map(Digest::ofFile)
                        .collect(Collectors.joining());
    }

    /** The campaign of the {@code populations} and {@code snrs} in a group of settings. */
    public static Campaign campaign(Settings settings, String group, long seed, boolean spread) {
        List<Population> populations = settings.texts(group + ".populations").stream()
                .map(word -> Spelling.parse(group + ".populations", word, Population.class))
                .distinct()
                .toList();
        List<Double> snrs = Arrays.stream(settings.numbers(group + ".snrs", 0.1, 1e4))
                .sorted()
                .distinct()
                .boxed()
                .toList();
        if (populations.isEmpty() || snrs.size() < 2) {
            throw new BadInputException(group, "name at least one population and two SNRs");
        }
        return new Campaign(seed, populations, snrs, spread);
    }

    /** Injection {@code index}, at a time that is uniform over the allowed windows. */
    public InjectionChain.Placed place(Campaign campaign, long index, WindowTimes windows, LongPredicate allowed) {
        SplittableRandom random = random(campaign, index);
        long gps = window(random, windows, allowed);
        return new InjectionChain.Placed(
                campaign.draw(new Injector(campaign.seed(), banks), index, h1, l1), gps, random.nextDouble() - 0.5);
    }

    /** The window at which {@link #place} puts it, without the cost of its waveform. */
    public static long window(Campaign campaign, long index, WindowTimes windows, LongPredicate allowed) {
        return window(random(campaign, index), windows, allowed);
    }

    private static SplittableRandom random(Campaign campaign, long index) {
        return new SplittableRandom(new SplittableRandom(campaign.seed()).nextLong() + index);
    }

    private static long window(SplittableRandom random, WindowTimes windows, LongPredicate allowed) {
        return random.ints(PLACING_TRIES, 0, windows.size())
                .mapToLong(windows::gps)
                .filter(allowed)
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("injections", "the run has no time that is clear of its own candidates"));
    }

    public List<String> notes(Campaign campaign) {
        return new Injector(campaign.seed(), banks).notes(campaign.populations());
    }
}
