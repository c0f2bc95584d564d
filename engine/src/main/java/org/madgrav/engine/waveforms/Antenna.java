package org.madgrav.engine.waveforms;

import java.util.Arrays;
import org.madgrav.engine.strain.Detector;

/** The detectors as antennas (Anderson et al., gr-qc/0008066, Appendix B), with LALSuite's surveyed geometry. */
public final class Antenna {
    private static final double LIGHT_METRES_PER_SECOND = 299_792_458;

    private record Site(Vector3 vertexMetres, Vector3 xArm, Vector3 yArm) {
        /** a·D·b, where D = (x⊗x − y⊗y)/2 is the detector tensor of the arms x and y. */
        double contracted(Vector3 a, Vector3 b) {
            return (xArm.dot(a) * xArm.dot(b) - yArm.dot(a) * yArm.dot(b)) / 2;
        }
    }

    private static final Site HANFORD = new Site(
            new Vector3(-2161414.92636, -3834695.17889, 4600350.22664),
            new Vector3(-0.22389266154, 0.79983062746, 0.55690487831),
            new Vector3(-0.91397818574, 0.02609403989, -0.40492342125));
    private static final Site LIVINGSTON = new Site(
            new Vector3(-74276.0447238, -5496283.71971, 3224257.01744),
            new Vector3(-0.95457412153, -0.1415807734, -0.26218911324),
            new Vector3(0.29774156894, -0.48791033647, -0.82054461286));

    private Antenna() {}

    /** The strain is plus·h₊ + cross·h×, and arrives {@code delaySeconds} later than at the Earth's centre. */
    public record Response(double plus, double cross, double delaySeconds) {}

    public static Response response(Detector detector, SkyDirection sky) {
        Site site = detector.pick(HANFORD, LIVINGSTON);
        Vector3 source = Vector3.towards(Math.PI / 2 - sky.declination(), sky.longitude());
        Vector3 north = Vector3.towards(-sky.declination(), sky.longitude());
        Vector3 west = source.cross(north);
        double cos = Math.cos(sky.polarisation());
        double sin = Math.sin(sky.polarisation());
        Vector3 x = west.times(cos).plus(north.times(sin));
        Vector3 y = north.times(cos).plus(west.times(-sin));
        return new Response(
                site.contracted(x, x) - site.contracted(y, y),
                2 * site.contracted(x, y),
                -site.vertexMetres().dot(source) / LIGHT_METRES_PER_SECOND);
    }

    /** The two detectors' mean of (F₊·(1 + cos²ι)/2)² + (F×·cos ι)², for a binary of inclination ι. */
    public static double networkPower(SkyDirection sky, double cosInclination) {
        double plus = (1 + cosInclination * cosInclination) / 2;
        return Arrays.stream(Detector.values())
                        .map(detector -> response(detector, sky))
                        .mapToDouble(antenna ->
                                Math.pow(plus * antenna.plus(), 2) + Math.pow(cosInclination * antenna.cross(), 2))
                        .sum()
                / 2;
    }

    /** The arrival time at L1 minus that at H1. */
    public static double livingstonLagSeconds(SkyDirection sky) {
        return response(Detector.L1, sky).delaySeconds()
                - response(Detector.H1, sky).delaySeconds();
    }
}
