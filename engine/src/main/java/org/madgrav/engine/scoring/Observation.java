package org.madgrav.engine.scoring;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.StrainSource;

/** Both detectors' strain, the plan for it, and any fixed spectra to whiten it with. */
public record Observation(
        StrainSource h1, StrainSource l1, Plan plan, Optional<Spectrum> psdH1, Optional<Spectrum> psdL1) {
    public StrainSource strain(Detector detector) {
        return detector.pick(h1, l1);
    }

    /** The same with other strain. */
    public Observation with(Function<Detector, StrainSource> other) {
        return new Observation(other.apply(Detector.H1), other.apply(Detector.L1), plan, psdH1, psdL1);
    }

    /** The same with only some of the blocks, and segments that end where one is missing. */
    Observation restrictedTo(List<Block> blocks) {
        List<Segment> segments = Segments.merge(blocks.stream().map(Block::span).toList());
        return new Observation(h1, l1, new Plan(segments, blocks, plan.skipped()), psdH1, psdL1);
    }

    /** The fixed ASD at 0.25 Hz steps. */
    public Optional<float[]> fixedAsd(Detector detector) {
        return detector.pick(psdH1, psdL1).map(spectrum -> {
            float[] asd = new float[Window.BINS];
            for (int k = 0; k < asd.length; k++) {
                asd[k] = (float) spectrum.asdAt((double) k / Window.SECONDS);
            }
            return asd;
        });
    }
}
