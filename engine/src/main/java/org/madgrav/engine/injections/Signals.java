package org.madgrav.engine.injections;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.Binary;
import org.madgrav.engine.waveforms.Bursts;
import org.madgrav.engine.waveforms.FrequencyGrid;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.engine.waveforms.PhenomPv2;
import org.madgrav.engine.waveforms.PhenomXphm;
import org.madgrav.engine.waveforms.Polarisations;
import org.madgrav.engine.waveforms.SkyDirection;
import org.madgrav.engine.waveforms.Vector3;

/** Draws the built-in waveforms, and projects waves on the detectors. */
final class Signals {
    static final String HIGHER_MODES = "IMRPhenomXPHM";

    private static final double ANY_DISTANCE_MPC = 1000;
    private static final double ULTRAMASSIVE_SPIN = 0.7;
    private static final double LARGEST_SPIN = 0.99;

    private Signals() {}

    static Signal draw(Population population, Draws draws) {
        SkyDirection sky = isotropic(draws);
        return switch (population) {
            case LOW_MASS, STELLAR -> merger(binary(population, 0, draws), sky);
            case ULTRAMASSIVE -> merger(binary(population, ULTRAMASSIVE_SPIN, draws), sky);
            case SPINNING -> merger(binary(population, LARGEST_SPIN, draws), sky);
            case SINE_GAUSSIAN -> sineGaussian(draws, sky);
            case WHITE_NOISE_BURST -> whiteNoise(draws, sky);
        };
    }

    /**
     * The network's amplitude response, from 0 to about 1, to the source that {@link #draw} would make of the same random numbers.
     * A burst's own polarisation is not counted.
     */
    static double response(Population population, Draws draws) {
        SkyDirection sky = isotropic(draws);
        double cross =
                switch (population) {
                    case LOW_MASS, STELLAR ->
                        Math.cos(binary(population, 0, draws).inclination());
                    case ULTRAMASSIVE, SPINNING ->
                        Math.cos(binary(population, ULTRAMASSIVE_SPIN, draws).inclination());
                    case SINE_GAUSSIAN, WHITE_NOISE_BURST -> 1;
                };
        return Math.sqrt(Antenna.networkPower(sky, cross));
    }

    /** Takes the same random numbers as {@link #draw} does for the ultramassive population. */
    static Signal drawWithHigherModes(Draws draws) {
        SkyDirection sky = isotropic(draws);
        return withHigherModes(binary(Population.ULTRAMASSIVE, ULTRAMASSIVE_SPIN, draws), sky);
    }

    static SkyDirection isotropic(Draws draws) {
        return new SkyDirection(draws.angle(), Math.PI / 2 - draws.polarAngle(), draws.angle() / 2);
    }

    static Signal merger(Binary binary, SkyDirection sky) {
        return merger("IMRPhenomPv2", PhenomPv2::waveform, 2, binary, sky);
    }

    static Signal withHigherModes(Binary binary, SkyDirection sky) {
        return merger(HIGHER_MODES, PhenomXphm::waveform, PhenomXphm.HIGHEST_M, binary, sky);
    }

    private static Signal merger(
            String name,
            BiFunction<Binary, FrequencyGrid, Polarisations> model,
            int highestM,
            Binary binary,
            SkyDirection sky) {
        Merger merger = new Merger(binary.mass1(), binary.mass2(), binary.distanceMpc());
        FrequencyGrid grid = Chirps.grid(merger, highestM);
        return projected(
                name,
                model.apply(binary, grid),
                grid.lowHz(),
                strain -> highestM > 2 ? strain : Chirps.lastSecond(strain, merger),
                merger,
                sky,
                Map.of(
                        "inclination", binary.inclination(),
                        "phi_ref", binary.phase(),
                        "spin1x", binary.spin1().x(),
                        "spin1y", binary.spin1().y(),
                        "spin1z", binary.spin1().z(),
                        "spin2x", binary.spin2().x(),
                        "spin2y", binary.spin2().y(),
                        "spin2z", binary.spin2().z()));
    }

    /** The function {@code nearPeak} may shorten the strain in which the peak is sought. */
    static Signal projected(
            String model,
            Polarisations wave,
            double startHz,
            UnaryOperator<FrequencySeries> nearPeak,
            Merger merger,
            SkyDirection sky,
            Map<String, Double> details) {
        FrequencySeries h1 = Chirps.smoothed(wave.seenWith(Antenna.response(Detector.H1, sky)), startHz);
        FrequencySeries l1 = Chirps.smoothed(wave.seenWith(Antenna.response(Detector.L1, sky)), startHz);
        double peak = Chirps.peakSeconds(nearPeak.apply(h1));
        double lag = Antenna.livingstonLagSeconds(sky);
        return new Signal(
                model,
                new Transient(h1.delayed(-peak), Chirps.TAIL_SECONDS),
                new Transient(l1.delayed(lag - peak), Chirps.TAIL_SECONDS),
                lag,
                Optional.of(sky),
                Optional.of(merger),
                details);
    }

    private static Binary binary(Population population, double largestSpin, Draws draws) {
        double[] masses = population.drawMasses(draws);
        Vector3 spin1 = largestSpin > 0 ? draws.spinUpTo(largestSpin) : Vector3.ZERO;
        Vector3 spin2 = largestSpin > 0 ? draws.spinUpTo(largestSpin) : Vector3.ZERO;
        return new Binary(masses[0], masses[1], spin1, spin2, draws.polarAngle(), draws.angle(), ANY_DISTANCE_MPC);
    }

    private static Signal sineGaussian(Draws draws, SkyDirection sky) {
        double frequencyHz = draws.logUniform(40, 400);
        double quality = draws.logUniform(3, 30);
        double inclination = draws.polarAngle();
        double phase = draws.angle();
        return burst(
                Population.SINE_GAUSSIAN,
                Bursts.sineGaussian(frequencyHz, quality, inclination, phase),
                sky,
                Map.of("frequency_hz", frequencyHz, "quality", quality, "inclination", inclination, "phi_ref", phase));
    }

    private static Signal whiteNoise(Draws draws, SkyDirection sky) {
        double lowHz = draws.logUniform(30, 200);
        double widthHz = draws.logUniform(30, 300);
        double tauSeconds = draws.logUniform(0.01, 0.1);
        return burst(
                Population.WHITE_NOISE_BURST,
                Bursts.whiteNoise(lowHz, lowHz + widthHz, tauSeconds, draws::normal),
                sky,
                Map.of("frequency_hz", lowHz + widthHz / 2, "bandwidth_hz", widthHz, "tau_s", tauSeconds));
    }

    private static Signal burst(Population kind, Polarisations wave, SkyDirection sky, Map<String, Double> details) {
        FrequencySeries h1 = wave.seenWith(Antenna.response(Detector.H1, sky));
        FrequencySeries l1 = wave.seenWith(Antenna.response(Detector.L1, sky));
        double lag = Antenna.livingstonLagSeconds(sky);
        return new Signal(
                kind.label(),
                new Transient(h1, Bursts.SECONDS / 2.0),
                new Transient(l1.delayed(lag), Bursts.SECONDS / 2.0),
                lag,
                Optional.of(sky),
                Optional.empty(),
                details);
    }
}
