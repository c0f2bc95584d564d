package org.madgrav.engine.scoring;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.madgrav.engine.conditioning.SampleRange;
import org.madgrav.engine.conditioning.StepFit;
import org.madgrav.engine.conditioning.Window;

/**
 * Finds the boundaries between files at which the strain breaks. A heavy merger right on a boundary also fits a break
 * fairly well, so a break must be beyond doubt: far louder than mergers are, or fitted almost wholly, or one of several.
 */
final class FileSteps {
    /** The squared SNR of a break. Noise gives this much less than once in a million boundaries. */
    private static final double LEAST_ENERGY = 40;

    private static final double ENERGY_BEYOND_MERGERS = 1e4;
    private static final double LEAST_SHARE = 0.95;

    /** Breaks confirm one another if they are at this share of the boundaries. */
    private static final double COMMON = 0.3;

    /** With less good strain to one side, the fit's taper would let in seismic noise. */
    private static final int LEAST_SIDE = 3 * Window.RATE_HZ / 4;

    private FileSteps() {}

    /** Those of the {@code joins}, which are samples of the strain, that are breaks. */
    static List<Integer> among(List<Integer> joins, double[] strain, int length, BitSet holes, float[] asd) {
        if (joins.isEmpty()) {
            return List.of();
        }
        StepFit fit = new StepFit(asd);
        List<Integer> likely = new ArrayList<>();
        List<Integer> certain = new ArrayList<>();
        for (int join : joins) {
            int next = holes.nextSetBit(join);
            SampleRange good = new SampleRange(holes.previousSetBit(join) + 1, next < 0 ? length : next);
            if (Math.min(join - good.from(), good.to() - join) >= LEAST_SIDE) {
                StepFit.Step step = fit.at(strain, join, good);
                if (step.energy() > LEAST_ENERGY) {
                    likely.add(join);
                }
                if (step.energy() > ENERGY_BEYOND_MERGERS || step.share() > LEAST_SHARE) {
                    certain.add(join);
                }
            }
        }
        return likely.size() >= Math.max(2, COMMON * joins.size()) ? likely : certain;
    }
}
