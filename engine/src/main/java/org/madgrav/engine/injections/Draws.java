package org.madgrav.engine.injections;

import java.util.List;
import java.util.SplittableRandom;
import org.madgrav.engine.waveforms.Vector3;

/** Random numbers that depend only on a seed, a purpose and an index, so that any item can be drawn on its own. */
public final class Draws {
    private final SplittableRandom random;

    public Draws(long seed, String purpose, long index) {
        random = new SplittableRandom(scramble(scramble(scramble(seed) + purpose.hashCode()) + index));
    }

    private static long scramble(long value) {
        return new SplittableRandom(value).nextLong();
    }

    public double uniform(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    public double logUniform(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    /** Draws x with a density ∝ x^(−slope). The slope must be above 1. */
    public double powerLaw(double low, double high, double slope) {
        return Math.pow(uniform(Math.pow(low, 1 - slope), Math.pow(high, 1 - slope)), 1 / (1 - slope));
    }

    public double angle() {
        return uniform(0, 2 * Math.PI);
    }

    /** Draws the polar angle of an isotropic direction, in radians. */
    public double polarAngle() {
        return Math.acos(uniform(-1, 1));
    }

    /** Draws from the exponential distribution of mean 1. */
    public double exponential() {
        return -Math.log(1 - random.nextDouble());
    }

    public int below(int bound) {
        return (int) uniform(0, bound);
    }

    public <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** Draws an index, with a probability in proportion to its share. */
    public int weighted(List<Double> shares) {
        double pick = uniform(0, shares.stream().mapToDouble(share -> share).sum());
        int index = 0;
        while (index < shares.size() - 1 && pick >= shares.get(index)) {
            pick -= shares.get(index++);
        }
        return index;
    }

    /** Fills an array of even length by Marsaglia's polar method; the JDK's own normals vary between its releases. */
    public void normals(double[] into) {
        int filled = 0;
        while (filled < into.length) {
            long bits = random.nextLong();
            double x = (int) bits * 0x1p-31;
            double y = (int) (bits >> 32) * 0x1p-31;
            double radius = x * x + y * y;
            into[filled] = x;
            into[filled + 1] = y;
            // No branch, since the processor could not guess which fifth of the points are rejected.
            filled += (int) ((Double.doubleToRawLongBits(radius - 1) & Double.doubleToRawLongBits(0 - radius)) >>> 63)
                    << 1;
        }
        for (int i = 0; i < into.length; i += 2) {
            double radius = into[i] * into[i] + into[i + 1] * into[i + 1];
            double scale = Math.sqrt(-2 * Math.log(radius) / radius);
            into[i] *= scale;
            into[i + 1] *= scale;
        }
    }

    double normal() {
        return Math.sqrt(2 * exponential()) * Math.cos(angle());
    }

    Vector3 spinUpTo(double largest) {
        return Vector3.towards(polarAngle(), angle()).times(uniform(0, largest));
    }
}
