package org.madgrav.engine.search;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.coincidence.SlideSettings;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Stratum;
import org.madgrav.engine.report.Verdict;

/** What a reader of the rates should know of the slides behind them. */
final class DepthNotes {
    private DepthNotes() {}

    static List<String> of(Ranked ranked, int wantedSlides, SlideSettings settings) {
        if (settings.wholeRun()) {
            return List.of(
                    "The whole run was slid against itself, so the rates are too low if both detectors' glitch rates rose and fell together.");
        }
        List<Stratum> strata = ranked.backgrounds().stream()
                .flatMap(fold -> fold.strata().stream())
                .toList();
        List<String> notes = new ArrayList<>();
        if (strata.size() > ranked.backgrounds().size() && ranked.backgroundYears() < 0.9 * settings.years()) {
            notes.add("The background is " + Verdict.duration(ranked.backgroundYears() * Poisson.YEAR_SECONDS)
                    + ", not the " + Numbers.brief(settings.years())
                    + " years asked for: slides pair only data that lies in one chunk and glitches at one rate, of which there are "
                    + strata.size() + " sets. A larger slides.chunk-seconds or slides.max-gap-seconds may deepen it.");
        }
        long shallow = strata.stream()
                .filter(stratum -> 10L * stratum.slides() < wantedSlides)
                .mapToLong(Stratum::windows)
                .sum();
        if (shallow > 0 && strata.size() > ranked.backgrounds().size()) {
            notes.add(
                    "In " + Verdict.duration((double) shallow)
                            + " of the data there were under a tenth as many slides as elsewhere, for lack of like data nearby. Candidates there cannot reach as low a rate.");
        }
        return notes;
    }
}
