package org.madgrav.engine.paper.backprop;

/** A network's last stage, which gives one number for each sample. */
interface Output {
    /** The numbers are in {@code results} once the sweep has finished. */
    void forward(Sweep sweep, double[] results);

    /** Starts the way back from the loss's derivative by each number. */
    void backward(Sweep sweep, double[] derivatives);

    /** See {@link Layer#collect}. */
    void collect(int samples);
}
