package org.madgrav.engine.paper.backprop;

import org.madgrav.engine.paper.networks.Classifier;

/** A classifier's global average, dropout, hidden layer and logit. */
final class Head implements Output {
    private final Maps in;
    private final double dropout;
    private final Dense hiddenLayer;
    private final Dense outputLayer;
    private float[][] kept = new float[0][];
    private float[][] features = new float[0][];
    private float[][] hidden = new float[0][];

    Head(Parameters parameters, Maps in, double dropout) {
        this.in = in;
        this.dropout = dropout;
        hiddenLayer = new Dense(parameters, "head.3", in.channels(), Classifier.HIDDEN);
        outputLayer = new Dense(parameters, "head.5", Classifier.HIDDEN, 1);
    }

    @Override
    public void forward(Sweep sweep, double[] results) {
        kept = sweep.dropout(in.channels(), dropout);
        features = new float[sweep.size()][in.channels()];
        hidden = new float[sweep.size()][];
        sweep.each((i, tools) -> {
            in.values().of(i).channelMeans(features[i]);
            for (int c = 0; c < in.channels(); c++) {
                features[i][c] *= kept[i][c];
            }
            hidden[i] = hiddenLayer.forward(features[i]);
            for (int j = 0; j < hidden[i].length; j++) {
                hidden[i][j] = Math.max(0, hidden[i][j]);
            }
            results[i] = outputLayer.forward(hidden[i])[0];
        });
    }

    @Override
    public void backward(Sweep sweep, double[] derivatives) {
        float[][] ofPixels = new float[sweep.size()][];
        for (int i = 0; i < sweep.size(); i++) {
            float[] ofHidden = outputLayer.backward(hidden[i], new float[] {(float) derivatives[i]});
            for (int j = 0; j < ofHidden.length; j++) {
                ofHidden[j] = hidden[i][j] > 0 ? ofHidden[j] : 0;
            }
            ofPixels[i] = hiddenLayer.backward(features[i], ofHidden);
            for (int c = 0; c < in.channels(); c++) {
                ofPixels[i][c] *= kept[i][c] / (in.height() * in.width());
            }
        }
        sweep.each((i, tools) -> in.gradients().of(i).fillPixels(ofPixels[i]));
    }

    @Override
    public void collect(int samples) {
        // The dense layers are small enough to have added theirs on the calling thread.
    }
}
