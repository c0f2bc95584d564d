package org.madgrav.engine.waveforms;

/**
 * A quasi-normal mode of the final black hole, exp(−2πt·(damping + i·frequency)), with t in units of the total mass.
 *
 * <p>The modes are IMRPhenomX's rational functions of the final spin. The fits of the final spin and the radiated
 * energy here are IMRPhenomD's (arXiv:1508.07250). The coefficients are LALSimulation's.
 */
record Ringdown(double frequency, double damping) {

    static Ringdown of(Mode mode, double spin, double mass) {
        return new Ringdown(
                Fits.rational("frequency-" + mode.label(), spin) / mass,
                Fits.rational("damping-" + mode.label(), spin) / mass);
    }

    /** The phase arctan((f − frequency)/damping) of a Lorentzian. */
    Curve arctangent() {
        return mf -> Math.atan((mf - frequency) / damping);
    }

    /** height·w·exp(−decay·x/w)/(x² + w²), where x = f − frequency and w = width·damping. */
    Curve lorentzian(double height, double decay, double width) {
        double w = width * damping;
        return mf ->
                height * w * Math.exp(-decay * (mf - frequency) / w) / ((mf - frequency) * (mf - frequency) + w * w);
    }

    /** Returns IMRPhenomPv2's (2, 2) mode. */
    static Ringdown after(Binary binary, Precession precession) {
        double spin = precession.finalSpin(
                alignedFinalSpin(binary.eta(), binary.totalSpin().z()));
        double mass = 1 - radiatedShare(binary.eta(), binary.totalSpin().z());
        return of(Mode.L2M2, spin, mass);
    }

    private static double alignedFinalSpin(double eta, double spin) {
        return Polynomial.at(
                eta,
                spin,
                Polynomial.at(
                        spin, Math.sqrt(12), -0.085091782141877, 0.10146652429719, -1.3546806617824, -0.86769693525555),
                Polynomial.at(
                        spin, -4.3992473006293, -5.8370293166023, -2.0967746996832, 4.1089620253693, 2.0640468352739),
                9.3972921893212,
                -13.1809499016062);
    }

    private static double radiatedShare(double eta, double spin) {
        double scaled = spin / (1 - 2 * eta);
        return Polynomial.at(eta, 0, 0.05597446982636, 0.58095107631151, -0.96067266793723, 3.3524112497712)
                * (1 + scaled * Polynomial.at(eta, -0.0030302335878846, -2.0066110851351, 7.7050567802399))
                / (1 + scaled * Polynomial.at(eta, -0.67144030547206, -1.4756929437703, 7.304676214885));
    }
}
