package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.List;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandEnergy;
import org.madgrav.kernels.signal.RealFft;

/** Measures a fit's {@link Residual} on a small log-frequency map that is centred on it. Serves one thread. */
final class ResidualMap {
    private static final int SAMPLES = Trace.RATE_HZ / 2;
    private static final int TAPERED = SAMPLES / 16;
    /** A pixel's energy counts as excess above this. One pixel of Gaussian noise in twenty has more. */
    private static final float EXCESS_FROM = 6;
    /** A pixel is loud if both detectors together have more than this, as one noise pixel in sixty does. */
    private static final float LOUD_FROM = 12;

    private final ChirpletGrid grid;
    private final BandEnergy bandEnergy;
    private final List<HalfOctave> bands;
    private final RealFft fft = new RealFft(SAMPLES);
    private final double[] taper = new double[SAMPLES];
    private final double[] work = new double[SAMPLES];
    /** The residual spectra of H1, of L1 and of their unweighted sum. */
    private final float[][] spectra = new float[3][SAMPLES];
    /** Indexed by band, then as {@link #spectra}, then by time. */
    private final float[][][] energies;

    ResidualMap(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        bandEnergy = kernels.bandEnergy();
        bands = HalfOctave.covering(grid.settings.bandHz(), SAMPLES);
        energies = bands.stream().map(band -> new float[3][band.samples()]).toArray(float[][][]::new);
        Arrays.setAll(taper, i -> CoherentSettings.rise(Math.min(i + 0.5, SAMPLES - i - 0.5) / TAPERED));
    }

    Residual of(Fit fit, Trace h1, Trace l1) {
        residual(h1, grid.filter(fit.chirplet()), fit.h1(), spectra[0]);
        residual(l1, grid.filter(fit.chirplet()), fit.l1(), spectra[1]);
        for (int i = 0; i < SAMPLES; i++) {
            spectra[2][i] = spectra[0][i] + spectra[1][i];
        }
        for (int b = 0; b < energies.length; b++) {
            for (int which = 0; which < spectra.length; which++) {
                bandEnergy.compute(
                        spectra[which], bands.get(b).firstBin(), bands.get(b).window(), energies[b][which]);
            }
        }
        return total(fit.h1().energy() / fit.energy());
    }

    /** Writes the spectrum of the trace minus the fitted chirplet, with the fit's phase removed. */
    private void residual(Trace trace, ChirpletFilter filter, Fit.Side side, float[] spectrum) {
        float[] samples = trace.samples();
        for (int i = 0; i < SAMPLES; i++) {
            work[i] = samples[side.sample() - SAMPLES / 2 + i];
        }
        float[] taps = filter.taps();
        int first = SAMPLES / 2 - filter.lead();
        for (int k = Math.max(0, -first); k < Math.min(taps.length / 2, SAMPLES - first); k++) {
            work[first + k] -= side.re() * taps[2 * k] + side.im() * taps[2 * k + 1];
        }
        for (int i = 0; i < SAMPLES; i++) {
            work[i] *= taper[i];
        }
        fft.forward(work);
        double size = Math.sqrt(side.energy());
        double cos = size > 0 ? side.re() / size : 1;
        double sin = size > 0 ? side.im() / size : 0;
        for (int i = 0; i < SAMPLES; i += 2) {
            spectrum[i] = (float) (work[i] * cos + work[i + 1] * sin);
            spectrum[i + 1] = (float) (work[i + 1] * cos - work[i] * sin);
        }
    }

    private Residual total(float shareH1) {
        float mixing = 2 * (float) Math.sqrt(shareH1 * (1 - shareH1));
        float before = 0;
        float after = 0;
        float nullStream = 0;

        float loudH1 = 0;
        float loudL1 = 0;
        float loudCross = 0;
        for (int b = 0; b < energies.length; b++) {
            int samples = bands.get(b).samples();
            float weight = (float) bands.get(b).independent() / samples;
            for (int t = 0; t < samples; t++) {
                float h = energies[b][0][t];
                float l = energies[b][1][t];
                if (h + l <= EXCESS_FROM) {
                    continue;
                }
                float cross = (energies[b][2][t] - h - l) / 2;
                float sum = shareH1 * h + (1 - shareH1) * l + mixing * cross;
                float excess = weight * Math.max(0, sum - EXCESS_FROM);
                before += t < samples / 2 ? excess : 0;
                after += t < samples / 2 ? 0 : excess;
                nullStream += weight * Math.max(0, h + l - sum - EXCESS_FROM);

                if (h + l > LOUD_FROM) {
                    loudH1 += weight * h;
                    loudL1 += weight * l;
                    loudCross += weight * cross;
                }
            }
        }
        return new Residual(before, after, nullStream, loudH1, loudL1, loudCross);
    }
}
