package org.madgrav.engine.followup;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.madgrav.engine.settings.Range;

/**
 * Where and what a candidate is.
 *
 * @param chirpMass empty if the event is not like a merger
 */
public record FollowUp(SkyMap sky, Optional<ChirpMass> chirpMass, FittedStrain strain) {
    /** The sky map averages over this many mergers. */
    private static final int WAVEFORMS = 12;

    /** The wavelet's centre lies within this of the event's time. */
    private static final double WAVELET_REACH_SECONDS = 0.12;

    /** A merger's waveform may hold this much less energy than the wavelet, which is freer to follow the noise. */
    private static final double SLACK = 8;

    /** The share of a merger's energy that our waveforms may miss. */
    private static final double MISSED_SHARE = 0.12;

    /** What is left is summed over this time around the merger. In noise that sum scatters by 30, and this is its limit. */
    private static final Range LEFT_SECONDS = new Range(-0.15, 0.1);

    private static final double MOST_LEFT = 100;

    private record Fit(double energy, double secondsH1, double[] h1, double[] l1) {
        static Fit of(FilterPair filters, double[] waveform) {
            FilterPair.Peak peak = filters.peak(waveform);
            return new Fit(
                    peak.energy(),
                    filters.centreSeconds + peak.secondsH1(),
                    filters.h1.fitted(waveform, peak.secondsH1()),
                    filters.l1.fitted(waveform, peak.secondsL1()));
        }
    }

    public static FollowUp of(WhitenedEvent event, Localiser localiser) {
        MergerPosterior mergers = new MergerPosterior(event);
        double[] best = mergers.bestWaveform();
        Fit fit = Fit.of(mergers.filters, best);
        if (!isLikeMerger(event, fit)) {
            return ofBurst(event, localiser);
        }
        var likelihood = new RatioLikelihood(
                mergers.filters,
                mergers.sample(WAVEFORMS),
                Tempering.MERGER_SKY.beta(fit.energy),
                sensitivity(event, best));
        return new FollowUp(
                localiser.map(likelihood, event.gpsAt(event.seconds())),
                Optional.of(mergers.chirpMass()),
                FittedStrain.of(event, fit.h1, fit.l1));
    }

    public SourceEstimate estimate() {
        return new SourceEstimate(sky.areaDeg2(0.9), chirpMass.orElse(null));
    }

    /** The wavelet is a whitened shape already, so it meets a flat response. */
    private static FollowUp ofBurst(WhitenedEvent event, Localiser localiser) {
        double[] flat = new double[WhitenedEvent.BINS];
        Arrays.fill(flat, 1);
        DoubleFunction<FilterPair> around = seconds -> new FilterPair(
                new WhitenedEvent.Side(event.h1().strain(), flat),
                new WhitenedEvent.Side(event.l1().strain(), flat),
                seconds,
                WAVELET_REACH_SECONDS);
        FilterPair filters = around.apply(Fit.of(around.apply(event.seconds()), event.wavelet()).secondsH1);
        Fit fit = Fit.of(filters, event.wavelet());
        var likelihood = new RatioLikelihood(
                filters,
                List.of(event.wavelet()),
                Tempering.BURST_SKY.beta(fit.energy),
                sensitivity(event, event.wavelet()));
        return new FollowUp(
                localiser.map(likelihood, event.gpsAt(event.seconds())),
                Optional.empty(),
                FittedStrain.of(event, fit.h1, fit.l1));
    }

    /** A merger must fit about as well as the wavelet did, and leave little more than noise. */
    private static boolean isLikeMerger(WhitenedEvent event, Fit fit) {
        double allowed = MISSED_SHARE * fit.energy;
        return event.waveletEnergy() < fit.energy + allowed + SLACK
                && excessLeft(event.h1(), fit.h1, fit.secondsH1) + excessLeft(event.l1(), fit.l1, fit.secondsH1)
                        < MOST_LEFT + allowed;
    }

    private static double excessLeft(WhitenedEvent.Side side, double[] fitted, double seconds) {
        double variance =
                (double) Arrays.stream(side.response()).filter(gain -> gain > 0).count() / WhitenedEvent.BINS;
        return IntStream.range((int) ((seconds + LEFT_SECONDS.low()) * WhitenedEvent.RATE_HZ), (int)
                        ((seconds + LEFT_SECONDS.high()) * WhitenedEvent.RATE_HZ))
                .filter(i -> i >= 0 && i < fitted.length)
                .mapToDouble(i -> Math.pow(side.strain()[i] - fitted[i], 2) - variance)
                .sum();
    }

    /** L1's SNR over H1's, if both saw this waveform equally well. */
    private static double sensitivity(WhitenedEvent event, double[] waveform) {
        ToDoubleFunction<WhitenedEvent.Side> power = side -> IntStream.range(0, waveform.length)
                .mapToDouble(i -> Math.pow(waveform[i] * side.response()[i / 2], 2))
                .sum();
        return Math.sqrt(power.applyAsDouble(event.l1()) / power.applyAsDouble(event.h1()));
    }
}
