package org.madgrav.engine.waveforms;

/** A smooth function of the frequency Mf. */
interface Curve {
    double at(double mf);

    static Curve power(double exponent) {
        return mf -> Math.pow(mf, exponent);
    }

    default double slopeAt(double mf) {
        double step = 1e-5 * mf;
        return (at(mf + step) - at(mf - step)) / (2 * step);
    }

    default double curvatureAt(double mf) {
        double step = 3e-4 * mf;
        return (at(mf + step) - 2 * at(mf) + at(mf - step)) / (step * step);
    }

    default Curve plus(Curve other) {
        return mf -> at(mf) + other.at(mf);
    }

    /** Returns this curve below the joint, and the next from there on. */
    default Curve then(double joint, Curve next) {
        return mf -> mf < joint ? at(mf) : next.at(mf);
    }

    /** Returns this curve plus the straight line that makes it meet the other in value and slope. */
    default Curve meeting(Curve other, double joint) {
        double step = other.at(joint) - at(joint);
        double kink = other.slopeAt(joint) - slopeAt(joint);
        return mf -> at(mf) + step + kink * (mf - joint);
    }
}
