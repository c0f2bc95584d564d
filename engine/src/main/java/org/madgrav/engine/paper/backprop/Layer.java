package org.madgrav.engine.paper.backprop;

/** A stage of a network, wired to its input and output when it is made. */
interface Layer {
    void forward(Sweep sweep);

    /** Turns the output's gradients into the input's. */
    void backward(Sweep sweep);

    /** Adds the samples' shares to the parameters' gradients, once the backward sweep has finished. */
    void collect(int samples);
}
