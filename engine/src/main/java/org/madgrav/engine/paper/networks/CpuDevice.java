package org.madgrav.engine.paper.networks;

import org.madgrav.kernels.Kernels;

/** The calling thread's core. */
public record CpuDevice(Kernels kernels) implements Device {
    @Override
    public String description() {
        return "CPU, " + kernels.description();
    }

    @Override
    public Networks open(TrainedNetworks model) {
        return new CpuNetworks(model, kernels.convolver());
    }
}
