package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.coincidence.Coincidence;

/**
 * A run's triggers, loudest first; its candidates, most significant first; and what they were ranked against.
 *
 * @param loudestSlides the rarest first; empty if the background is borrowed
 * @param unclustered what each fold's slides yielded besides its background, loudest first
 * @param notes what a reader of the rates should know
 */
public record Ranked(
        List<ZeroLagTrigger> triggers,
        List<Candidate> candidates,
        List<FoldBackground> backgrounds,
        List<LoudSlide> loudestSlides,
        List<List<Coincidence>> unclustered,
        Optional<PaperCalibration> paper,
        List<String> notes) {
    public double backgroundYears() {
        return backgrounds.stream().mapToDouble(FoldBackground::slidYears).sum();
    }
}
