package org.madgrav.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.coincidence.SlideBlock;
import org.madgrav.engine.coincidence.SlideScan;
import org.madgrav.engine.coincidence.Trigger;
import org.madgrav.engine.conditioning.Whitener;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.scoring.StoredWindows;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.engine.settings.Settings;
import org.madgrav.kernels.Kernels;

/** The least that a profile can be: a window's loudness is its largest whitened sample, and σ_net ranks. */
record ToyProfile(Settings settings) implements Profile, Method, FrontEnd, Selection {
    @Override
    public String name() {
        return "toy";
    }

    @Override
    public Method open(Settings given, Model model) {
        return new ToyProfile(given);
    }

    @Override
    public FrontEnd frontEnd() {
        return this;
    }

    @Override
    public Selection selection() {
        return this;
    }

    @Override
    public String modelHash() {
        return new Digest().add(name()).hex();
    }

    @Override
    public void hashFrontEnd(Digest digest) {
        digest.add(List.of(blocks().screening(), blocks().seconds(), blocks().highpassHz()));
    }

    @Override
    public BlockSettings blocks() {
        return BlockSettings.from(settings);
    }

    @Override
    public WindowLayout layout() {
        return new WindowLayout(0, 0);
    }

    @Override
    public NoiseLevels noise() {
        return new NoiseLevels(new Standardisation(3.8, 0.3), new Standardisation(3.8, 0.3));
    }

    @Override
    public List<Step> steps() {
        return List.of(new Step("peaks", () -> {
            Whitener whitener = new Whitener(WhiteningSettings.from(settings), Kernels.fastest());
            return Batch.eachSide((side, size) -> {
                for (int i = 0; i < size; i++) {
                    RawStrain raw = side.raw()[i];
                    whitener.filter(raw.samples(), raw.firstSampleOf(side.gps()[i]), raw.filter(), side.whitened()[i]);
                    side.scores().loudness()[i] = (float)
                            Arrays.stream(side.whitened()[i], 3 * Window.RATE_HZ / 2, 5 * Window.RATE_HZ / 2)
                                    .map(Math::abs)
                                    .max()
                                    .orElseThrow();
                }
            });
        }));
    }

    @Override
    public Trigger trigger() {
        return new Trigger(8, 4);
    }

    @Override
    public String statistic() {
        return "sigma_net";
    }

    @Override
    public Pairing newPairing(StoredWindows windows, boolean causal) {
        return new Pairing() {
            @Override
            public Coincidence score(ScoreTable table, int window) {
                return Coincidence.of(table, Coincidence.ZERO_LAG, window, window);
            }

            @Override
            public List<Coincidence> triggers(ScoreTable table, SlideBlock block) {
                List<Coincidence> found = new ArrayList<>();
                SlideScan.run(table, trigger(), causal, block, new SlideScan.Listener() {
                    @Override
                    public void cluster(int slide, int h, int l) {
                        found.add(Coincidence.of(table, slide, h, l));
                    }
                });
                return found;
            }
        };
    }
}
