package org.madgrav.engine.paper.backprop;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.conv.Activations;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.WeightGradient;

/** One thread's kernels and scratch maps. */
final class Tools {
    final Convolver convolver;
    final WeightGradient weightGradient;
    final Activations activations;
    private final List<FeatureMap> scratch = new ArrayList<>();

    Tools(Kernels kernels) {
        convolver = kernels.convolver();
        weightGradient = kernels.weightGradient();
        activations = kernels.activations();
    }

    /** There is one map of each shape. */
    FeatureMap scratch(int height, int width, int channels) {
        for (FeatureMap map : scratch) {
            if (map.height() == height && map.width() == width && map.channels() == channels) {
                return map;
            }
        }
        FeatureMap made = new FeatureMap(height, width, channels);
        scratch.add(made);
        return made;
    }
}
