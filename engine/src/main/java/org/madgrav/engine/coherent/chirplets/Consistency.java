package org.madgrav.engine.coherent.chirplets;

/**
 * How like one wave from the sky an event is, in each detector and between them.
 *
 * @param lnSky see {@link SkyLikelihood#lnMeanOverLargest}
 */
record Consistency(float lnSky, CrossPower.Measured pixels, Side louder, Side weaker) {
    /** For a model without {@link Stage#SWEEPS}, whose features do not read it. */
    static final Consistency UNMEASURED = new Consistency(
            Float.NaN, new CrossPower.Measured(Float.NaN, Float.NaN, Float.NaN), Side.UNMEASURED, Side.UNMEASURED);

    /**
     * One detector, with E for its energy in the fit.
     *
     * @param chiSquared see {@link ChirpletFilter#chiSquared}
     * @param chirpGain E less its energy in the nearby sine-Gaussian
     * @param peakExcess the energy of its window's own peak, less E
     * @param loudestPixel the largest energy anywhere in its trace, in half an octave
     */
    record Side(float energy, float chiSquared, float chirpGain, float peakExcess, float loudestPixel) {
        static final Side UNMEASURED = new Side(Float.NaN, Float.NaN, Float.NaN, Float.NaN, Float.NaN);
    }
}
