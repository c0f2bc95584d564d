package org.madgrav.engine.coherent.training;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.madgrav.engine.coherent.ranking.Trees;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.settings.Settings;
import org.slf4j.LoggerFactory;

/**
 * Fits trees with XGBoost (Chen and Guestrin, arXiv:1603.02754), and copies them out, so that a search needs no native
 * code. Weights are in units of one noise event.
 *
 * @param minLeafWeight the least sum of weight·p(1 − p) over a leaf's events, p being the fitted chance of a signal
 * @param ridge the L2 penalty on the leaves' values
 */
record Boosting(int trees, int depth, double learningRate, double minLeafWeight, double ridge) {
    /** The events that matter lie far out in the noise's tails, where the default of 256 leaves few cuts. */
    private static final int BINS = 1024;

    /**
     * An event to learn from.
     *
     * @param margin what is already known of its log-odds, to which the trees add
     */
    record Example(float[] row, boolean signal, float weight, float margin) {}

    static Boosting from(Settings settings) {
        return new Boosting(
                settings.integer(EventRecipe.KEY + "trees", 1, 10_000),
                settings.integer(EventRecipe.KEY + "depth", 1, 8),
                settings.number(EventRecipe.KEY + "learning-rate", 1e-4, 1),
                settings.number(EventRecipe.KEY + "min-leaf-weight", 0, 1e6),
                settings.number(EventRecipe.KEY + "ridge", 0, 1e6));
    }

    /** Fails now, and not after the examples have been made, where the library cannot be loaded. */
    static void requireLibrary() {
        try {
            new DMatrix(new float[1], 1, 1, Float.NaN).dispose();
        } catch (XGBoostError | LinkageError e) {
            LoggerFactory.getLogger(Boosting.class).debug("XGBoost did not load", e);
            throw new BadInputException(
                    "XGBoost",
                    "cannot be loaded; training the coherent profile needs OpenMP (libgomp1, or libomp on macOS)");
        }
    }

    /**
     * Returns trees that give the fitted log-odds of a signal, plus an offset.
     *
     * @param trends for each column, 1 or −1 if the result must rise or fall with it, and otherwise 0
     */
    Trees fit(List<Example> examples, List<Integer> trends, float offset, Runnable afterTree) {
        try {
            Booster booster = grow(examples, trends, afterTree);
            try {
                return extract(booster, offset);
            } finally {
                booster.dispose();
            }
        } catch (XGBoostError | IOException e) {
            throw new IllegalStateException("XGBoost failed: " + e.getMessage(), e);
        }
    }

    /** Returns XGBoost's own model, whose output is the log-odds of a signal with no offset. */
    Booster grow(List<Example> examples, List<Integer> trends, Runnable afterTree) throws XGBoostError {
        Rows all = Rows.of(trends.size(), examples.stream().map(Example::row).toList());
        float[] labels = new float[all.count()];
        float[] weights = new float[all.count()];
        float[] margins = new float[all.count()];
        for (int i = 0; i < labels.length; i++) {
            labels[i] = examples.get(i).signal ? 1 : 0;
            weights[i] = examples.get(i).weight;
            margins[i] = examples.get(i).margin;
        }
        DMatrix matrix = new DMatrix(all.values(), all.count(), all.width(), Float.NaN);
        try {
            matrix.setLabel(labels);
            matrix.setWeight(weights);
            matrix.setBaseMargin(margins);
            Booster booster = XGBoost.train(matrix, parameters(trends), 0, Map.of(), null, null);
            for (int tree = 0; tree < trees; tree++) {
                booster.update(matrix, tree);
                afterTree.run();
            }
            return booster;
        } finally {
            matrix.dispose();
        }
    }

    private Map<String, Object> parameters(List<Integer> trends) {
        Map<String, Object> parameters = new HashMap<>();
        parameters.put("objective", "binary:logistic");
        parameters.put("base_score", 0.5);
        parameters.put("tree_method", "hist");
        parameters.put("max_bin", BINS);
        parameters.put("max_depth", depth);
        parameters.put("eta", learningRate);
        parameters.put("min_child_weight", minLeafWeight);
        parameters.put("lambda", ridge);
        parameters.put(
                "monotone_constraints",
                trends.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")")));
        // With more threads, the order of the sums, and hence the trees, would depend on the machine.
        parameters.put("nthread", 1);
        return parameters;
    }

    Trees extract(Booster booster, float offset) throws XGBoostError, IOException {
        JsonNode stored =
                new ObjectMapper().readTree(booster.toByteArray("json")).at("/learner/gradient_booster/model/trees");
        int inner = stored.size() * ((1 << depth) - 1);
        Trees complete = new Trees(depth, offset, new int[inner], new float[inner], new float[stored.size() << depth]);
        for (int tree = 0; tree < stored.size(); tree++) {
            copy(stored.get(tree), 0, complete, tree, 0);
        }
        return complete;
    }

    /** Copies a subtree into a tree of full depth. A leaf above that depth is repeated in every leaf below it. */
    private void copy(JsonNode stored, int from, Trees complete, int tree, int node) {
        int inner = (1 << depth) - 1;
        float value = stored.path("split_conditions").path(from).floatValue();
        if (node >= inner) {
            complete.leaves()[(tree << depth) + node - inner] = value;
            return;
        }
        int left = stored.path("left_children").path(from).asInt();
        if (left >= 0) {
            complete.features()[tree * inner + node] =
                    stored.path("split_indices").path(from).asInt();
            complete.thresholds()[tree * inner + node] = value;
        }
        copy(stored, left < 0 ? from : left, complete, tree, 2 * node + 1);
        copy(stored, left < 0 ? from : stored.path("right_children").path(from).asInt(), complete, tree, 2 * node + 2);
    }
}
