package org.madgrav.engine.waveforms;

import org.hipparchus.complex.Complex;

/** The modes (ℓ, m) of a binary's radiation, in the frame of its orbit. Each stands for (ℓ, −m) too. */
enum Mode {
    L2M2(2, 2),
    L2M1(2, 1),
    L3M3(3, 3),
    L3M2(3, 2),
    L4M4(4, 4);

    final int l;
    final int m;

    Mode(int l, int m) {
        this.l = l;
        this.m = m;
    }

    /** Such as "21". */
    String label() {
        return Integer.toString(10 * l + m);
    }

    /** The orbital speed v = (2πMf/m)^⅓ at which this mode has the frequency Mf. */
    double speed(double mf) {
        return Math.cbrt(2 * Math.PI * mf / m);
    }

    /**
     * (−1)^m times the spin-weighted harmonic ₋₂Y_ℓm, over √(5/4π), as a polynomial in a spinor. For the inclination ι,
     * |a| = cos(ι/2) and |b| = sin(ι/2). Swapping a and b gives the other circular polarisation.
     */
    Complex harmonic(Complex a, Complex b) {
        Complex fourth = a.square().square();
        return switch (this) {
            case L2M2 -> fourth;
            case L2M1 -> a.square().multiply(a).multiply(b.conjugate()).multiply(-2);
            case L3M3 -> fourth.multiply(a.multiply(b)).multiply(Math.sqrt(42 / 5.0));
            case L3M2 ->
                fourth.multiply(
                        Math.sqrt(7 / 5.0) * (6 * a.multiply(a.conjugate()).getReal() - 5));
            case L4M4 -> fourth.multiply(a.multiply(b).square()).multiply(Math.sqrt(252 / 5.0));
        };
    }
}
