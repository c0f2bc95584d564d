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

    /** The logit for a picture, given as one row-major image for each channel. */
    public float logit(Classifier classifier, float[]... channels) {
        for (int c = 1; c < channels.length; c++) {
            maps[0].load(c, channels[c]);
        }
        return logit(classifier, channels[0]);
    }

    /** The same for two channels, with no array to allocate. */
    float logit(Classifier classifier, float[] first, float[] second) {
        maps[0].load(1, second);
        return logit(classifier, first);
    }

    /** The same for one. */
    public float logit(Classifier classifier, float[] image) {
        maps[0].load(0, image);

        for (int i = 0; i < 4; i++) {
            convolver.convolvePool(classifier.layers().get(i), maps[i], maps[i + 1], null);
        }
        maps[4].channelMeans(features);
        return classifier.logit(features, hidden);
    }

    int rows() {
        return maps[0].height();
    }

    /** Where Grad-CAM puts the evidence in the tile that {@code classifier} has just scored. */
    public int camColumn(Classifier classifier) {
        return gradCam.column(classifier, maps[4], hidden);
    }
}
