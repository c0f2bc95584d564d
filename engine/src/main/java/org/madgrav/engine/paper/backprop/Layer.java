package org.madgrav.engine.paper.backprop;

/** A stage of a network, wired to its input and output when it is made. The last one writes the pass's results. */
interface Layer {
    void forward(BatchPass pass);

    /** Turns the output's gradients into the input's, and adds to the gradients of the layer's parameters. */
    void backward(BatchPass pass);
}
