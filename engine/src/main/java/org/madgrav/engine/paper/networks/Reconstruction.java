package org.madgrav.engine.paper.networks;

import org.madgrav.kernels.Kernels;

/** The autoencoder's output itself, for pictures. Runs on the CPU, and serves one thread. */
public final class Reconstruction {
    private final CpuAutoencoder autoencoder;

    public Reconstruction(TrainedNetworks model, Kernels kernels) {
        autoencoder = new CpuAutoencoder(model.autoencoder(), kernels.convolver());
    }

    /** The result is overwritten by the next call. */
    public float[] of(float[] tile) {
        return autoencoder.reconstruct(tile);
    }
}
