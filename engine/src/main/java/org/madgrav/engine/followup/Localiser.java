package org.madgrav.engine.followup;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.waveforms.Antenna;
import org.madgrav.engine.waveforms.SiderealTime;
import org.madgrav.engine.waveforms.SkyDirection;

/**
 * Turns a {@link RatioLikelihood} into a sky map, much as BAYESTAR does (Singer and Price, arXiv:1508.03634). A source gives each
 * detector the complex amplitude b ∝ F₊·(1 + cos²ι)/2 + i·F×·cos ι, and each pixel sums over the polarisation ψ and the inclination ι.
 */
public final class Localiser {
    /** The pairs of ψ and cos ι lie on a Fibonacci lattice with this many points, and this step. */
    private static final int ORIENTATIONS = 89;

    private static final int LATTICE_STEP = 55;

    /** The share of the probability that is spread over the whole sky, so that nothing is ruled out. */
    private static final double EVERYWHERE = 0.002;

    /** The prior is tabulated at so many steps of |b|², up to its largest. */
    private static final int POWER_STEPS = 4096;

    private record Orientation(double cos, double sin, double plus, double cross) {}

    private static final Orientation[] SOURCES = IntStream.range(0, ORIENTATIONS)
            .mapToObj(i -> {
                double twicePsi = Math.PI * (i * LATTICE_STEP % ORIENTATIONS) / ORIENTATIONS;
                double cosIota = (i + 0.5) / ORIENTATIONS;
                return new Orientation(Math.cos(twicePsi), Math.sin(twicePsi), (1 + cosIota * cosIota) / 2, cosIota);
            })
            .toArray(Orientation[]::new);

    private final double[] prior = new double[POWER_STEPS + 1];

    /** A source's prior is |b| to a power: 3 if sources fill space evenly, and 0 if their SNR does not depend on where they are. */
    public Localiser(Settings settings) {
        double exponent = settings.number("follow-up.sky-prior-power", 0, 3);
        Arrays.setAll(prior, step -> Math.pow((step + 0.5) / POWER_STEPS, exponent / 2));
    }

    SkyMap map(RatioLikelihood likelihood, double gps) {
        double sidereal = SiderealTime.radians(gps);
        // The delay is linear in the direction's vector, so three directions give it for all.
        double[] delays = Stream.of(
                        new SkyDirection(-sidereal, 0, 0),
                        new SkyDirection(Math.PI / 2 - sidereal, 0, 0),
                        new SkyDirection(0, Math.PI / 2, 0))
                .mapToDouble(Antenna::livingstonLagSeconds)
                .toArray();
        double[] weights = new double[Healpix.PIXELS];
        double total = 0;
        for (int pixel = 0; pixel < weights.length; pixel++) {
            float[] forDelay = likelihood.forDelay(Healpix.dot(pixel, delays));
            if (forDelay.length > 0) {
                SkyDirection sky =
                        new SkyDirection(Healpix.rightAscension(pixel) - sidereal, Healpix.declination(pixel), 0);
                weights[pixel] = overOrientations(
                        forDelay,
                        Antenna.response(Detector.H1, sky),
                        Antenna.response(Detector.L1, sky),
                        likelihood.sensitivity);
                total += weights[pixel];
            }
        }

        double located = total > 0 ? 1 - EVERYWHERE : 0;
        float[] probabilities = new float[weights.length];
        for (int pixel = 0; pixel < weights.length; pixel++) {
            probabilities[pixel] =
                    (float) ((1 - located) / weights.length + (total > 0 ? located * weights[pixel] / total : 0));
        }
        return new SkyMap(gps, probabilities);
    }

    private double overOrientations(float[] forDelay, Antenna.Response h1, Antenna.Response l1, double sensitivity) {
        double stepsPerPower = POWER_STEPS / (1 + sensitivity * sensitivity);
        double sum = 0;
        for (Orientation source : SOURCES) {
            double reH1 = source.plus * (h1.plus() * source.cos + h1.cross() * source.sin);
            double imH1 = source.cross * (h1.cross() * source.cos - h1.plus() * source.sin);
            double reL1 = sensitivity * source.plus * (l1.plus() * source.cos + l1.cross() * source.sin);
            double imL1 = sensitivity * source.cross * (l1.cross() * source.cos - l1.plus() * source.sin);
            double powerH1 = reH1 * reH1 + imH1 * imH1;
            double powerL1 = reL1 * reL1 + imL1 * imL1;
            double likelihood = RatioLikelihood.at(
                    forDelay, powerH1, powerL1, reL1 * reH1 + imL1 * imH1, imL1 * reH1 - reL1 * imH1);
            sum += likelihood * prior[(int) (stepsPerPower * (powerH1 + powerL1))];
        }
        return sum;
    }
}
