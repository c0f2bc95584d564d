package org.madgrav.engine.scoring;

/** What is done to a batch, in order. */
public enum Step {
    WHITENING,
    /** Also the centroid and the spectrum for coherence. The coherent profile finds its seed here, and ends. */
    TILING,
    /** The autoencoder, the glitch arm and Grad-CAM. */
    NETWORKS,
    /** Needs whitening and H1's Grad-CAM column. */
    SPECIALISTS
}
