package org.madgrav.engine.followup;

/** The equal-area pixels of HEALPix (Górski et al., astro-ph/0409513), in ring order, at one resolution of 0.9°. Angles are radians. */
public final class Healpix {
    public static final int NSIDE = 64;
    public static final int PIXELS = 12 * NSIDE * NSIDE;
    public static final double PIXEL_DEG2 = 4 * 180 * 180 / Math.PI / PIXELS;

    /** The pixels north of the belt in which every ring has 4·NSIDE. */
    private static final int CAP = 2 * NSIDE * (NSIDE - 1);

    private static final double[] RIGHT_ASCENSIONS = new double[PIXELS];
    private static final double[] DECLINATIONS = new double[PIXELS];
    private static final float[] VECTORS = new float[3 * PIXELS];

    static {
        int pixel = 0;
        for (int ring = 1; ring < 4 * NSIDE; ring++) {
            int fromPole = Math.min(ring, 4 * NSIDE - ring);
            int quarter = Math.min(fromPole, NSIDE);
            double z = Integer.signum(2 * NSIDE - ring)
                    * (fromPole < NSIDE
                            ? 1 - fromPole * fromPole / (3.0 * NSIDE * NSIDE)
                            : (4 - 2.0 * fromPole / NSIDE) / 3);
            double shift = fromPole < NSIDE || (ring - NSIDE) % 2 == 0 ? 0.5 : 0;
            double declination = Math.asin(z);
            for (int i = 0; i < 4 * quarter; i++, pixel++) {
                RIGHT_ASCENSIONS[pixel] = (i + shift) * Math.PI / 2 / quarter;
                DECLINATIONS[pixel] = declination;
                VECTORS[3 * pixel] = (float) (Math.sqrt(1 - z * z) * Math.cos(RIGHT_ASCENSIONS[pixel]));
                VECTORS[3 * pixel + 1] = (float) (Math.sqrt(1 - z * z) * Math.sin(RIGHT_ASCENSIONS[pixel]));
                VECTORS[3 * pixel + 2] = (float) z;
            }
        }
    }

    private Healpix() {}

    static double rightAscension(int pixel) {
        return RIGHT_ASCENSIONS[pixel];
    }

    static double declination(int pixel) {
        return DECLINATIONS[pixel];
    }

    /** The scalar product of a pixel's unit vector with (x, y, z), where x points to right ascension 0 and z to the north. */
    static double dot(int pixel, double[] vector) {
        return VECTORS[3 * pixel] * vector[0] + VECTORS[3 * pixel + 1] * vector[1] + VECTORS[3 * pixel + 2] * vector[2];
    }

    /** A pixel is bounded by two families of curves, and is found by counting how many of each lie before the point. */
    static int pixel(double rightAscension, double sinDeclination) {
        double turns = rightAscension / (2 * Math.PI);
        double quarters = 4 * (turns - Math.floor(turns));
        if (Math.abs(sinDeclination) <= 2 / 3.0) {
            int rising = (int) (NSIDE * (0.5 + quarters - 0.75 * sinDeclination));
            int falling = (int) (NSIDE * (0.5 + quarters + 0.75 * sinDeclination));
            int ring = NSIDE + rising - falling;
            return CAP + 4 * NSIDE * ring + (rising + falling - NSIDE + 1 + ring % 2) / 2 % (4 * NSIDE);
        }
        double fromPole = NSIDE * Math.sqrt(3 * (1 - Math.abs(sinDeclination)));
        int ring = 1 + (int) (quarters % 1 * fromPole) + (int) ((1 - quarters % 1) * fromPole);
        int along = (int) (quarters * ring) % (4 * ring);
        return along + (sinDeclination > 0 ? 2 * ring * (ring - 1) : PIXELS - 2 * ring * (ring + 1));
    }
}
