package org.madgrav.engine.coherent.chirplets;

/**
 * How the match between sweeps of one envelope falls as their A and B part. A difference of phase that is linear in frequency costs
 * nothing, since time and phase are fitted. What is left of it has the variance, over the sweep's energy,
 *
 * <pre>(earlyRadians·(ΔA + shear·ΔB))² + (lateRadians·ΔB)²</pre>
 *
 * which is the share of the energy that is lost, while that is small.
 *
 * @param earlyCentre the time by which the best fit moves for each second of A; {@code lateCentre} is that for B
 */
record SweepMetric(double earlyRadians, double lateRadians, double shear, double earlyCentre, double lateCentre) {
    /** An envelope's energy, and the terms of a sweep, at frequencies that are evenly spaced in their logarithm. */
    static final class Band {
        private static final int POINTS = 48;

        final double lowHz;
        final double highHz;
        private final double[] hertz = new double[POINTS];
        private final double[] logHertz = new double[POINTS];
        private final double[] energy = new double[POINTS];
        private final double[] earlyDelay = new double[POINTS];
        private final double[] earlyCycles = new double[POINTS];
        private final double[] lateCycles = new double[POINTS];

        Band(double lowHz, double highHz, CoherentSettings settings) {
            this.lowHz = lowHz;
            this.highHz = highHz;
            double bottom = StrictMath.log(settings.bandHz().low());
            double step = (StrictMath.log(settings.bandHz().high()) - bottom) / POINTS;
            for (int i = 0; i < POINTS; i++) {
                logHertz[i] = bottom + (i + 0.5) * step;
                hertz[i] = StrictMath.exp(logHertz[i]);
                double size = Sweep.envelope(lowHz, highHz, hertz[i]) * settings.bandGain(hertz[i]);
                energy[i] = size * size * hertz[i];
                earlyDelay[i] = Sweep.earlyDelay(hertz[i]);
                earlyCycles[i] = Sweep.earlyCycles(hertz[i]);
                lateCycles[i] = Sweep.lateCycles(hertz[i]);
            }
        }

        /** The longer a sweep, the more of its low end is faded out. */
        private double[] weights(double earlySeconds) {
            double[] weights = new double[POINTS];
            for (int i = 0; i < POINTS; i++) {
                double fade = Sweep.fade(earlySeconds * (earlyDelay[i] - 1.0 / 3));
                weights[i] = energy[i] * fade * fade;
            }
            return weights;
        }

        SweepMetric metricAt(double earlySeconds) {
            double[] weights = weights(earlySeconds);
            double spread = covariance(weights, hertz, hertz);
            double earlyCentre = covariance(weights, earlyCycles, hertz) / spread;
            double lateCentre = covariance(weights, lateCycles, hertz) / spread;
            double early = covariance(weights, earlyCycles, earlyCycles) - earlyCentre * earlyCentre * spread;
            double late = covariance(weights, lateCycles, lateCycles) - lateCentre * lateCentre * spread;
            double both = covariance(weights, earlyCycles, lateCycles) - earlyCentre * lateCentre * spread;
            return new SweepMetric(
                    2 * Math.PI * Math.sqrt(early),
                    2 * Math.PI * Math.sqrt(late - both * both / early),
                    both / early,
                    earlyCentre,
                    lateCentre);
        }

        /** The chirplet with a sweep's mean and deviation of ln f, and its deviation in time. */
        Chirplet likeness(Sweep sweep) {
            double[] weights = weights(sweep.earlySeconds());
            double[] delays = new double[POINTS];
            for (int i = 0; i < POINTS; i++) {
                delays[i] = sweep.earlySeconds() * earlyDelay[i] + sweep.lateSeconds() * logHertz[i];
            }
            Chirplet still = new Chirplet(
                    StrictMath.exp(mean(weights, logHertz)), Math.sqrt(covariance(weights, logHertz, logHertz)), 0);
            return new Chirplet(
                    still.frequencyHz(),
                    still.width(),
                    Math.sqrt(covariance(weights, delays, delays)) / still.sineGaussianSeconds());
        }

        private static double mean(double[] weights, double[] values) {
            double sum = 0;
            double total = 0;
            for (int i = 0; i < POINTS; i++) {
                sum += weights[i] * values[i];
                total += weights[i];
            }
            return sum / total;
        }

        private static double covariance(double[] weights, double[] a, double[] b) {
            double meanA = mean(weights, a);
            double meanB = mean(weights, b);
            double[] products = new double[POINTS];
            for (int i = 0; i < POINTS; i++) {
                products[i] = (a[i] - meanA) * (b[i] - meanB);
            }
            return mean(weights, products);
        }
    }

    double centreSeconds(double earlySeconds, double lateSeconds) {
        return earlySeconds * earlyCentre + lateSeconds * lateCentre;
    }

    /** The root of the variance above. */
    double radiansBetween(Sweep one, Sweep other) {
        double late = one.lateSeconds() - other.lateSeconds();
        double along = earlyRadians * (one.earlySeconds() - other.earlySeconds() + shear * late);
        return Math.sqrt(along * along + lateRadians * late * lateRadians * late);
    }
}
