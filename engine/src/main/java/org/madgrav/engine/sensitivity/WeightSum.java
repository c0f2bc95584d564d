package org.madgrav.engine.sensitivity;

/** A running sum of importance weights. */
final class WeightSum {
    private double sum;
    private double sumOfSquares;

    void add(double weight) {
        sum += weight;
        sumOfSquares += weight * weight;
    }

    double sum() {
        return sum;
    }

    /** The variance of the sum over this many draws, of which those not added had weight zero. */
    double variance(double draws) {
        return draws <= 1 ? sumOfSquares : Math.max(0, (draws * sumOfSquares - sum * sum) / (draws - 1));
    }

    /** Kish's effective sample size, (Σw)²/Σw². */
    double effectiveSamples() {
        return sum == 0 ? 0 : sum * sum / sumOfSquares;
    }
}
