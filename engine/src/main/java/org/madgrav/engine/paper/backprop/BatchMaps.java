package org.madgrav.engine.paper.backprop;

import org.madgrav.kernels.conv.FeatureMap;

/** What passes between two layers: each sample's values on the way forward, and their gradients on the way back. */
record BatchMaps(int height, int width, int channels, PerSample<FeatureMap> values, PerSample<FeatureMap> gradients) {
    static BatchMaps of(int height, int width, int channels) {
        return new BatchMaps(
                height, width, channels, buffers(height, width, channels), buffers(height, width, channels));
    }

    static PerSample<FeatureMap> buffers(int height, int width, int channels) {
        return new PerSample<>(sample -> new FeatureMap(height, width, channels));
    }
}
