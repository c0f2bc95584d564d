package org.madgrav.engine.sensitivity;

/** How many of some injections were found. The figures need {@code injected > 0}. */
public record Efficiency(int found, int injected) {
    static final Efficiency NONE = new Efficiency(0, 0);

    public double fraction() {
        if (injected == 0) {
            throw new IllegalStateException("no injections to take an efficiency from");
        }
        return found / (double) injected;
    }

    /** The lower end of Wilson's 68% interval, which unlike ±√(p(1 − p)/n) keeps a width at none or all found. */
    public double low() {
        return Math.max(0, centre() - error());
    }

    public double high() {
        return Math.min(1, centre() + error());
    }

    /** Half the width of that interval: √(k(n − k)/n + ¼)/(n + 1), for k found of n. */
    public double error() {
        return Math.sqrt(fraction() * (injected - found) + 0.25) / (injected + 1);
    }

    Efficiency plus(Efficiency other) {
        return new Efficiency(found + other.found, injected + other.injected);
    }

    private double centre() {
        return (found + 0.5) / (injected + 1);
    }
}
