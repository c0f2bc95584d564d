package org.madgrav.engine.injections;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.waveforms.FrequencySeries;

/**
 * The frequencies that some strain still holds. Where it was resampled or filtered, its spectrum falls far below any detector's, and
 * a signal added there would seem to have an enormous SNR. A real signal would have been filtered out with the noise.
 */
public record PassBand(double lowHz, double highHz) {
    public static final PassBand WHOLE = new PassBand(0, Double.POSITIVE_INFINITY);

    /** A detector's noise rises on both sides of its best band, and never falls to this share of its level there. */
    private static final double FILTERED = 0.3;

    /** The part that both detectors have. */
    public static PassBand of(Spectrum h1, Spectrum l1) {
        return new PassBand(
                Stream.of(h1, l1)
                        .flatMap(noise -> firstFiltered(noise, 60, -1, 41).stream())
                        .reduce(WHOLE.lowHz, Math::max),
                Stream.of(h1, l1)
                        .flatMap(noise -> firstFiltered(noise, 450, 10, 126).stream())
                        .reduce(WHOLE.highHz, Math::min));
    }

    private static Optional<Double> firstFiltered(Spectrum noise, double fromHz, double stepHz, int steps) {
        double best = DoubleStream.of(105, 135, 165, 205, 265, 345, 395)
                .map(noise::asdAt)
                .sorted()
                .toArray()[3];
        // Three in a row, so that a notch is not taken for an edge.
        return IntStream.range(0, steps)
                .mapToObj(step -> fromHz + step * stepHz)
                .filter(hertz ->
                        IntStream.range(0, 3).allMatch(next -> noise.asdAt(hertz + next * stepHz) < FILTERED * best))
                .findFirst();
    }

    Transient cut(Transient signal) {
        FrequencySeries series = lowHz > 0 ? signal.series().faded(lowHz + 1, 1.2 * lowHz + 1) : signal.series();
        return new Transient(
                Double.isFinite(highHz) ? series.faded(0.98 * highHz, 0.88 * highHz) : series, signal.tailSeconds());
    }
}
