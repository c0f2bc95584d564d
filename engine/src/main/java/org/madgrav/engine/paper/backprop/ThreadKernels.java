package org.madgrav.engine.paper.backprop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.kernels.Kernels;
import org.madgrav.kernels.conv.Activations;
import org.madgrav.kernels.conv.Convolver;
import org.madgrav.kernels.conv.FeatureMap;
import org.madgrav.kernels.conv.WeightGradient;

/** One thread's kernels and scratch maps. */
final class ThreadKernels {
    final Convolver convolver;
    final WeightGradient weightGradient;
    final Activations activations;
    private final Map<List<Integer>, FeatureMap> scratch = new HashMap<>();

    ThreadKernels(Kernels kernels) {
        convolver = kernels.convolver();
        weightGradient = kernels.weightGradient();
        activations = kernels.activations();
    }

    /** This thread's one scratch map of that shape. */
    FeatureMap scratch(int height, int width, int channels) {
        return scratch.computeIfAbsent(
                List.of(height, width, channels), shape -> new FeatureMap(height, width, channels));
    }
}
