package org.madgrav.engine.coherent.chirplets;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.signal.BandEnergy;
import org.madgrav.kernels.signal.OrderStatistics;
import org.madgrav.kernels.signal.RealFft;

/** Turns what {@link TraceWhitener} gives into a stored {@link Trace}. Serves one thread. */
public final class TraceMaker {
    /** The energy, frequency and quality factor Q = 1/(√2·w) of a trace's peak, and the trace's quantisation step. */
    public record Made(float energy, float frequencyHz, float q, float step) {}

    private static final int EDGE = (PeakScan.SAMPLES - Trace.SHORT_SAMPLES) / 2;

    /** A sweep needs all the strain that there is, so the taper is short. */
    private static final int SWEEP_TAPER = Trace.RATE_HZ / 32;

    private static final int[] SENSITIVITY_EDGES = IntStream.rangeClosed(0, Trace.SENSITIVITIES)
            .map(i -> (int) (PeakScan.SECONDS * Trace.sensitivityHz(i) / StrictMath.pow(2, 0.25)))
            .toArray();

    private static final double NOISE_MEDIAN = 2 * StrictMath.log(2);
    /** The relative error of the median of n exponential variables, times √n. */
    private static final double MEDIAN_ERROR = 1 / StrictMath.log(2);

    private final ChirpletGrid grid;
    private final PeakScan scan;
    private final PeakScan sweepScan;
    private final PeakRefiner refiner;
    private final Trace trace;
    private final BandEnergy bandEnergy;
    private final OrderStatistics order;
    private final List<HalfOctave> bands;
    private final float[][] energies;
    private final RealFft fft = new RealFft(PeakScan.SAMPLES);
    private final double[] taper = new double[PeakScan.SAMPLES];
    private final double[] work = new double[PeakScan.SAMPLES];
    private final float[] spectrum = new float[PeakScan.SAMPLES];
    private final double[] gains = new double[PeakScan.SAMPLES / 2];

    public TraceMaker(ChirpletGrid grid, Kernels kernels) {
        this.grid = grid;
        scan = new PeakScan(grid.coarseRows, kernels);
        sweepScan = new PeakScan(grid.coarseSweeps, kernels);
        refiner = new PeakRefiner(grid, kernels);
        trace = new Trace(grid.settings);
        bandEnergy = kernels.bandEnergy();
        order = kernels.orderStatistics();
        bands = HalfOctave.covering(grid.settings.bandHz(), PeakScan.SAMPLES);
        energies = bands.stream().map(band -> new float[band.samples()]).toArray(float[][]::new);
        int tapered = grid.settings.sweeps().isPresent() ? SWEEP_TAPER : EDGE;
        Arrays.setAll(taper, i -> CoherentSettings.rise(Math.min(i + 0.5, taper.length - i - 0.5) / tapered));
    }

    /** Corrects the strain for drift, finds its peak, and writes {@link Trace#storedLength} numbers from index {@code at}. */
    public Made make(double[] whitened, WhiteningFilter filter, short[] stored, int at) {
        Arrays.setAll(work, i -> whitened[i] * taper[i]);
        fft.forward(work);
        copySpectrum();
        measureDrift();
        for (int i = 0; i < work.length; i++) {
            work[i] *= gains[i / 2];
        }
        copySpectrum();
        PeakScan.Peak peak = scan.loudest(spectrum);
        fft.inverse(work);
        float step = trace.packStrain(work, stored, at);
        if (grid.settings.sweeps().isPresent()) {
            float loudestPixel = loudestPixel();
            PeakScan.Peak sweep = grid.coarseSweeps.isEmpty() ? peak : sweepScan.loudest(spectrum);
            PeakRefiner.Refined refined =
                    refiner.best(peak, sweep, () -> trace.load(stored, at, step, 0), loudestPixel);
            peak = refined.peak();
            trace.packContext(
                    new Trace.Context(
                            refined.rising(),
                            loudestPixel,
                            sensitivities(k -> gains[k] * filter.gain(k * Window.SECONDS / PeakScan.SECONDS))),
                    stored,
                    at);
        }
        trace.packPeak(peak, stored, at);
        Chirplet chirplet = grid.chirplets.get(peak.chirplet());
        return new Made(
                peak.energy(), (float) chirplet.frequencyHz(), (float) (Math.sqrt(0.5) / chirplet.width()), step);
    }

    private float loudestPixel() {
        float most = 1;
        for (float[] band : energies) {
            for (float energy : band) {
                most = energy > most ? energy : most;
            }
        }
        return most;
    }

    /** The RMS gain from raw strain to the trace, in the half octave around each frequency. */
    static double[] sensitivities(IntToDoubleFunction gainOfBin) {
        double[] rms = new double[Trace.SENSITIVITIES];
        for (int i = 0; i < rms.length; i++) {
            int last = SENSITIVITY_EDGES[i + 1];
            for (int k = SENSITIVITY_EDGES[i]; k < last; k++) {
                double gain = gainOfBin.applyAsDouble(k);
                rms[i] += gain * gain;
            }
            rms[i] = Math.sqrt(rms[i] / (last - SENSITIVITY_EDGES[i]));
        }
        return rms;
    }

    private void copySpectrum() {
        for (int i = 0; i < work.length; i++) {
            spectrum[i] = (float) work[i];
        }
    }

    /**
     * Finds gains that correct for drift of the noise. A band whose median energy is r > 1 times that of Gaussian noise
     * is scaled by 1/√r. The correction starts where ln r is {@code driftSigmas} standard errors, and is full at twice
     * that.
     */
    private void measureDrift() {
        Arrays.fill(gains, 0);
        double threshold = grid.settings.driftSigmas();
        for (int b = 0; b < bands.size(); b++) {
            HalfOctave band = bands.get(b);
            bandEnergy.compute(spectrum, band.firstBin(), band.window(), energies[b]);
            int skipped = band.samples() * EDGE / PeakScan.SAMPLES;
            double logExcess = StrictMath.log(
                    Math.max(1, order.median(energies[b], skipped, band.samples() - 2 * skipped) / NOISE_MEDIAN));
            double sigmas =
                    logExcess * Math.sqrt(band.independent() * Trace.SHORT_SAMPLES / PeakScan.SAMPLES) / MEDIAN_ERROR;
            double gain = StrictMath.exp(-logExcess / 2 * CoherentSettings.rise(sigmas / threshold - 1));
            for (int k = 0; k < band.shape().length; k++) {
                gains[band.firstBin() + k] += gain * band.shape()[k] * band.shape()[k];
            }
        }
    }
}
