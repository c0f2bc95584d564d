package org.madgrav.engine.paper.networks;

import java.util.Arrays;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.FeatureMap;

/** A classifier's forward pass and its activations, for pictures of one size. */
public final class CpuClassifier {
    private final Convolver convolver;
    private final GradCam gradCam = new GradCam();
    private final FeatureMap[] maps = new FeatureMap[5];
    private final float[] features = new float[Classifier.FEATURES];
    private final float[] hidden = new float[Classifier.HIDDEN];

    public CpuClassifier(Convolver convolver, int rows, int columns, int channels) {
        this.convolver = convolver;
        Arrays.setAll(maps, i -> new FeatureMap(rows >> i, columns >> i, i == 0 ? channels : 8 << i));
    }

    FeatureMap image() {
        return maps[0];
    }

    /** The logit for a picture, given as one row-major image for each channel. */
    public float logit(Classifier classifier, float[][] channels) {
        for (int c = 0; c < channels.length; c++) {
            maps[0].load(c, channels[c]);
        }
        return forward(classifier);
    }

    public float logit(Classifier classifier, float[] tile) {
        maps[0].load(0, tile);
        return forward(classifier);
    }

    float logit(Classifier classifier, float[] cropH1, float[] cropL1) {
        maps[0].load(0, cropH1);
        maps[0].load(1, cropL1);
        return forward(classifier);
    }

    private float forward(Classifier classifier) {
        for (int i = 0; i < 4; i++) {
            convolver.convolvePool(classifier.layers().get(i), maps[i], maps[i + 1]);
        }
        maps[4].channelMeans(features);
        return classifier.logit(features, hidden);
    }

    /** Where Grad-CAM puts the evidence in the tile that {@code classifier} has just judged. */
    public int camColumn(Classifier classifier) {
        return gradCam.column(classifier, maps[4], hidden);
    }
}
