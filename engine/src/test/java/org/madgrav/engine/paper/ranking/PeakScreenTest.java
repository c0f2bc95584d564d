package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.paper.features.Coherence;
import org.madgrav.engine.paper.features.PeakScreen;
import org.madgrav.kernels.Kernels;

class PeakScreenTest {

    @ParameterizedTest
    @ValueSource(floats = {-0.99f, 0.99f})
    void aScreenThatErrsAndIsSometimesBusyChangesNoBit(float shareOfMargin) {
        Synthetic data = new Synthetic(1, 1500, 400, 0.05);
        SlideBlock block = new SlideBlock(0, 5, 256, 0, 1500);
        Coherence exact = new Coherence(Synthetic.BAND, Kernels.PLAIN);
        AtomicInteger calls = new AtomicInteger();
        PeakScreen screen = supplier -> {
            if (calls.incrementAndGet() % 3 == 0) {
                return Optional.empty();
            }
            PeakScreen.Pairs pairs = supplier.get();
            float[] peaks = new float[pairs.h1().length];
            for (int i = 0; i < peaks.length; i++) {
                peaks[i] = exact.between(
                                pairs.spectra().get(pairs.h1()[i]),
                                1,
                                pairs.spectra().get(pairs.l1()[i]),
                                1)
                        + shareOfMargin * PeakScreen.MARGIN;
            }
            return Optional.of(peaks);
        };
        Function<PeakScreen, Pairing.Yield> slide = used -> new PaperPairing(
                        new PairCoherence(Synthetic.BAND, Kernels.PLAIN, Synthetic.windows(1), used),
                        Synthetic.CUTS,
                        Optional.of(Synthetic.LN_LAMBDA),
                        false,
                        true)
                .survivors(data.table, block);
        Pairing.Yield screened = slide.apply(screen);
        assertThat(calls.get()).isGreaterThan(6);
        assertThat(screened.clusters()).isNotEmpty();
        assertThat(screened).isEqualTo(slide.apply(PeakScreen.NONE));
    }
}
