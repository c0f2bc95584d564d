package org.madgrav.engine.paper.backprop;

import org.madgrav.engine.paper.networks.Classifier;

/** A classifier's global average, dropout, hidden layer and logit. */
final class ClassifierHead implements Layer {
    private final BatchMaps in;
    private final double dropout;
    private final DenseLayer hiddenLayer;
    private final DenseLayer outputLayer;
    private float[][] kept = new float[0][];
    private float[][] features = new float[0][];
    private float[][] hidden = new float[0][];

    ClassifierHead(Parameters parameters, BatchMaps in, double dropout) {
        this.in = in;
        this.dropout = dropout;
        hiddenLayer = new DenseLayer(parameters, "head.3", in.channels(), Classifier.HIDDEN);
        outputLayer = new DenseLayer(parameters, "head.5", Classifier.HIDDEN, 1);
    }

    @Override
    public void forward(BatchPass pass) {
        kept = pass.dropout(in.channels(), dropout);
        features = new float[pass.size()][in.channels()];
        hidden = new float[pass.size()][];
        pass.forEachSample((i, kernels) -> {
            in.values().of(i).channelMeans(features[i]);
            for (int c = 0; c < in.channels(); c++) {
                features[i][c] *= kept[i][c];
            }
            hidden[i] = hiddenLayer.forward(features[i]);
            for (int j = 0; j < hidden[i].length; j++) {
                hidden[i][j] = Math.max(0, hidden[i][j]);
            }
            pass.results[i] = outputLayer.forward(hidden[i])[0];
        });
    }

    @Override
    public void backward(BatchPass pass) {
        float[][] ofPixels = new float[pass.size()][];
        for (int i = 0; i < pass.size(); i++) {
            float[] ofHidden = outputLayer.backward(hidden[i], new float[] {(float) pass.derivatives[i]});
            for (int j = 0; j < ofHidden.length; j++) {
                ofHidden[j] = hidden[i][j] > 0 ? ofHidden[j] : 0;
            }
            ofPixels[i] = hiddenLayer.backward(features[i], ofHidden);
            for (int c = 0; c < in.channels(); c++) {
                ofPixels[i][c] *= kept[i][c] / (in.height() * in.width());
            }
        }
        pass.forEachSample((i, kernels) -> in.gradients().of(i).fillPixels(ofPixels[i]));
    }
}
