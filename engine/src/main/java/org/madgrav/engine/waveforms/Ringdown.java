package org.madgrav.engine.waveforms;

/**
 * The final black hole's (2, 2) quasi-normal mode, exp(−2πt·(damping + i·frequency)), with t in units of the total
 * mass.
 *
 * <p>The final spin and the radiated energy are IMRPhenomD's fits (arXiv:1508.07250), and the mode is IMRPhenomXAS's
 * rational function of that spin (arXiv:2001.11412). The coefficients are LALSimulation's.
 */
record Ringdown(double frequency, double damping) {

    /** The in-plane spin, in units of the total mass squared, adds in quadrature to the aligned final spin. */
    static Ringdown after(Binary binary, double spinInPlane) {
        double aligned = alignedFinalSpin(binary.eta(), binary.totalSpin().z());
        double spin = Math.copySign(Math.min(1, Math.hypot(aligned, spinInPlane)), aligned);
        double mass = 1 - radiatedShare(binary.eta(), binary.totalSpin().z());
        return new Ringdown(Fits.rational("frequency-22", spin) / mass, Fits.rational("damping-22", spin) / mass);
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
