package org.madgrav.engine.followup;

import java.util.Arrays;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.kernels.signal.RealFft;

/**
 * One detector's complex SNR z(t) = Σ d̃·h̃*·exp(2πift) / ‖h‖ near one time, for any waveform h. In noise |z|² has a mean of 2.
 * Serves one thread.
 */
final class MatchedFilter {
    /** Only a tenth of a second is wanted, so so many bins are summed before the transform. That loses 1% of the energy at 30 ms. */
    private static final int MERGED = 4;

    /** z at evenly spaced times, of which the middle one is the filter's centre. */
    record Series(double[] re, double[] im) {
        int size() {
            return re.length;
        }

        double energy(int at) {
            return re[at] * re[at] + im[at] * im[at];
        }
    }

    private final double[] response;
    private final double[] spectrum;
    private final double centreSeconds;

    /** The spectrum times the response, moved so that the centre is at t = 0. */
    private final double[] weighted;

    private RealFft fft = new RealFft(WhitenedEvent.SAMPLES);
    private double[] inPhase = new double[0];
    private double[] quadrature = new double[0];

    MatchedFilter(WhitenedEvent.Side side, double centreSeconds) {
        this.centreSeconds = centreSeconds;
        response = side.response();
        spectrum = side.strain().clone();
        new RealFft(spectrum.length).forward(spectrum);
        weighted = delayed(spectrum, -centreSeconds);
        Arrays.setAll(weighted, i -> weighted[i] * response[i / 2]);
    }

    private static double[] delayed(double[] spectrum, double seconds) {
        return new FrequencySeries(1.0 / WhitenedEvent.SECONDS, spectrum)
                .delayed(seconds)
                .values();
    }

    /** The series reaches {@code reach} samples to each side, at a rate of 2048 Hz or a higher power of two. */
    Series match(double[] waveform, int rateHz, int reach) {
        int length = rateHz * WhitenedEvent.SECONDS / MERGED;
        if (inPhase.length != length) {
            fft = new RealFft(length);
            inPhase = new double[length];
            quadrature = new double[length];
        }
        Arrays.fill(inPhase, 0);
        Arrays.fill(quadrature, 0);
        double power = 0;
        for (int bin = 1; bin < WhitenedEvent.BINS / MERGED; bin++) {
            double re = 0;
            double im = 0;
            double part = 0;
            for (int k = MERGED * bin - MERGED / 2; k < MERGED * bin + MERGED / 2; k++) {
                re += weighted[2 * k] * waveform[2 * k] + weighted[2 * k + 1] * waveform[2 * k + 1];
                im += weighted[2 * k + 1] * waveform[2 * k] - weighted[2 * k] * waveform[2 * k + 1];
                part += response[k]
                        * response[k]
                        * (waveform[2 * k] * waveform[2 * k] + waveform[2 * k + 1] * waveform[2 * k + 1]);
            }
            power += part;
            inPhase[2 * bin] = re;
            inPhase[2 * bin + 1] = im;
            quadrature[2 * bin] = im;
            quadrature[2 * bin + 1] = -re;
        }
        fft.inverse(inPhase);
        fft.inverse(quadrature);

        double gain = power > 0 ? length / 2.0 / Math.sqrt(WhitenedEvent.BINS * power) : 0;
        Series series = new Series(new double[2 * reach + 1], new double[2 * reach + 1]);
        for (int i = 0; i < series.size(); i++) {
            series.re[i] = gain * inPhase[(i - reach) & (length - 1)];
            series.im[i] = gain * quadrature[(i - reach) & (length - 1)];
        }
        return series;
    }

    /** The whitened waveform at some time from the centre, with the amplitude and phase that fit best. */
    double[] fitted(double[] waveform, double seconds) {
        double[] shape = delayed(waveform, centreSeconds + seconds);
        Arrays.setAll(shape, i -> shape[i] * response[i / 2]);
        double re = 0;
        double im = 0;
        double power = Double.MIN_NORMAL;
        for (int i = 0; i < shape.length; i += 2) {
            re += spectrum[i] * shape[i] + spectrum[i + 1] * shape[i + 1];
            im += spectrum[i + 1] * shape[i] - spectrum[i] * shape[i + 1];
            power += shape[i] * shape[i] + shape[i + 1] * shape[i + 1];
        }

        double[] strain = new double[shape.length];
        for (int i = 0; i < shape.length; i += 2) {
            strain[i] = (re * shape[i] - im * shape[i + 1]) / power;
            strain[i + 1] = (re * shape[i + 1] + im * shape[i]) / power;
        }
        new RealFft(strain.length).inverse(strain);
        return strain;
    }
}
