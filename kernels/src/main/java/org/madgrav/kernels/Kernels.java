package org.madgrav.kernels;

import org.madgrav.kernels.conv.Activations;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.VectorActivations;
import org.madgrav.kernels.conv.VectorConvolver;
import org.madgrav.kernels.conv.VectorWeightGradient;
import org.madgrav.kernels.conv.WeightGradient;
import org.madgrav.kernels.signal.BandEnergy;
import org.madgrav.kernels.signal.BankScan;
import org.madgrav.kernels.signal.Convolution;
import org.madgrav.kernels.signal.Correlator;
import org.madgrav.kernels.signal.Dequantiser;
import org.madgrav.kernels.signal.FilterBank;
import org.madgrav.kernels.signal.LagTable;
import org.madgrav.kernels.signal.LogBlend;
import org.madgrav.kernels.signal.Notcher;
import org.madgrav.kernels.signal.OrderStatistics;
import org.madgrav.kernels.signal.SlidingProjection;
import org.madgrav.kernels.signal.VectorBandEnergy;
import org.madgrav.kernels.signal.VectorBankScan;
import org.madgrav.kernels.signal.VectorConvolution;
import org.madgrav.kernels.signal.VectorCorrelator;
import org.madgrav.kernels.signal.VectorDequantiser;
import org.madgrav.kernels.signal.VectorLogBlend;
import org.madgrav.kernels.signal.VectorNotcher;
import org.madgrav.kernels.signal.VectorOrderStatistics;
import org.madgrav.kernels.signal.VectorSlidingProjection;
import org.madgrav.kernels.signal.VectorWideFft;
import org.madgrav.kernels.signal.WideFft;

/** One of the two sets of kernels. Each call makes an instance for one thread. */
public enum Kernels {
    /** The definitions in ordinary Java: the twins against which the others are tested. */
    PLAIN,
    /** The Vector API, at the machine's lane width. */
    VECTOR;

    /** The vector kernels where they can run. Otherwise the plain ones, with the reason logged once. */
    public static Kernels fastest() {
        return VectorSupport.USABLE ? VECTOR : PLAIN;
    }

    public String description() {
        return this == PLAIN ? "plain Java" : Lanes.L * Float.SIZE + "-bit vectors";
    }

    public Convolver convolver() {
        return this == PLAIN ? new Convolver() : new VectorConvolver();
    }

    public WeightGradient weightGradient() {
        return this == PLAIN ? new WeightGradient() : new VectorWeightGradient();
    }

    public Activations activations() {
        return this == PLAIN ? new Activations() : new VectorActivations();
    }

    public Convolution convolution(int samples) {
        return this == PLAIN ? new Convolution(samples) : new VectorConvolution(samples);
    }

    public WideFft wideFft(int length) {
        return this == PLAIN ? new WideFft(length) : new VectorWideFft(length);
    }

    public Notcher notcher() {
        return this == PLAIN ? new Notcher() : new VectorNotcher();
    }

    public BandEnergy bandEnergy() {
        return this == PLAIN ? new BandEnergy() : new VectorBandEnergy();
    }

    public BankScan bankScan(FilterBank bank) {
        return this == PLAIN ? new BankScan(bank, new BandEnergy()) : new VectorBankScan(bank);
    }

    public OrderStatistics orderStatistics() {
        return this == PLAIN ? new OrderStatistics() : new VectorOrderStatistics();
    }

    public LogBlend logBlend() {
        return this == PLAIN ? new LogBlend() : new VectorLogBlend();
    }

    public Correlator correlator(LagTable lags) {
        return this == PLAIN ? new Correlator(lags) : new VectorCorrelator(lags);
    }

    public SlidingProjection slidingProjection() {
        return this == PLAIN ? new SlidingProjection() : new VectorSlidingProjection();
    }

    public Dequantiser dequantiser() {
        return this == PLAIN ? new Dequantiser() : new VectorDequantiser();
    }
}
