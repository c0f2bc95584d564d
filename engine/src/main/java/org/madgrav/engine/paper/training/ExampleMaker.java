package org.madgrav.engine.paper.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.conditioning.Spectrum;
import org.madgrav.engine.conditioning.Welch;
import org.madgrav.engine.conditioning.Whitener;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.injections.Draws;
import org.madgrav.engine.injections.Injection;
import org.madgrav.engine.injections.Injector;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.injections.WaveformBank;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.engine.training.NoiseSource;
import org.madgrav.kernels.Kernels;

/** Screens, whitens and tiles windows of a block as a search would, without and with injections. Serves one thread. */
final class ExampleMaker {
    /** Windows this far apart share none of the strain that their Q-transforms read. */
    private static final int STRIDE_SECONDS = 2;

    private record PlacedInjection(Injection injection, long gps, double offsetSeconds) {}

    private record DetectorBlock(Detector detector, double[] samples, float[] asd, List<Long> glitches) {}

    private final ExampleSettings settings;
    private final NoiseSource noise;
    private final Injector injector;
    private final Welch welch;
    private final Whitener whitener;
    private final Tiler tiler;
    private final double[] raw = new double[Window.SAMPLES];
    private final double[][] whitened = new double[Batch.CAPACITY][Window.SAMPLES];
    private final float[] tile = new float[Tile.PIXELS];
    private final double[][] samples = new double[2][0];
    private int waiting;

    ExampleMaker(ExampleSettings settings, NoiseSource noise, Map<Population, WaveformBank> banks, Kernels kernels) {
        this.settings = settings;
        this.noise = noise;
        // The seed is far from those of sensitivity campaigns, so that none tests a model on its own training set.
        injector = new Injector(Long.MIN_VALUE + settings.seed(), banks);
        welch = new Welch(kernels);
        whitener = new Whitener(settings.frontEnd().whitening(), kernels);
        tiler = new Tiler(new QTiling(settings.frontEnd().tile()), kernels);
    }

    ExampleFile make(Block block) {
        NoiseSource.Stretch stretchH1 = read(block, Detector.H1, 0);
        NoiseSource.Stretch stretchL1 = read(block, Detector.L1, 1);
        int[] starts = settings.frontEnd().screening().usableStarts(samples[0], samples[1], (int)
                block.span().seconds());
        if (starts.length == 0) {
            return new ExampleFile(List.of(), 0, 0);
        }
        List<Long> times = Arrays.stream(starts)
                .mapToObj(start -> block.firstGps() + start)
                .toList();
        DetectorBlock h1 = side(Detector.H1, samples[0], stretchH1, starts, times);
        DetectorBlock l1 = side(Detector.L1, samples[1], stretchL1, starts, times);
        List<PlacedInjection> placed = place(block, times, h1, l1);
        var injections = placed.stream().map(one -> one.injection.parameters()).toList();
        ExampleFile file = new ExampleFile(injections, h1.glitches.size(), l1.glitches.size());
        tile(block, h1, placed, file);
        tile(block, l1, placed, file);
        return file;
    }

    private NoiseSource.Stretch read(Block block, Detector detector, int slot) {
        int length = (int) block.span().seconds() * Window.RATE_HZ;
        if (samples[slot].length < length) {
            samples[slot] = new double[length];
        }
        NoiseSource.Stretch stretch = noise.stretch(block, detector);
        stretch.strain().read(block.span(), samples[slot]);
        return stretch;
    }

    private DetectorBlock side(
            Detector detector, double[] strain, NoiseSource.Stretch stretch, int[] starts, List<Long> times) {
        float[] asd = stretch.fixedAsd().orElseGet(() -> welch.asd(strain, starts));
        List<Long> glitches =
                times.stream().filter(stretch.glitches()::contains).toList();
        return new DetectorBlock(detector, strain, asd, glitches);
    }

    /** An injection for each of some windows drawn at random. */
    private List<PlacedInjection> place(Block block, List<Long> times, DetectorBlock h1, DetectorBlock l1) {
        List<Long> free = new ArrayList<>(times.stream()
                .filter(gps -> gps % STRIDE_SECONDS == 0 && !h1.glitches.contains(gps) && !l1.glitches.contains(gps))
                .toList());
        Draws draws =
                new Draws(settings.seed(), "training windows", block.span().start());
        Spectrum spectrumH1 = Spectrum.ofWindowBins(h1.asd);
        Spectrum spectrumL1 = Spectrum.ofWindowBins(l1.asd);
        List<PlacedInjection> placed = new ArrayList<>();
        while (placed.size() < settings.windowsPerBlock() && !free.isEmpty()) {
            long gps = free.remove(draws.below(free.size()));
            Injection injection =
                    injector.draw(gps, settings.drawPopulation(draws), settings.drawSnr(draws), spectrumH1, spectrumL1);
            placed.add(new PlacedInjection(injection, gps, draws.uniform(-0.5, 0.5)));
        }
        return placed;
    }

    private void tile(Block block, DetectorBlock side, List<PlacedInjection> placed, ExampleFile file) {
        WhiteningFilter filter =
                new WhiteningFilter(side.asd, settings.frontEnd().whitening().highpassHz());
        for (PlacedInjection one : placed) {
            cut(block, side, one.gps);
            queue(side.detector, filter, file);
            long whole = (long) Math.floor(one.offsetSeconds);
            one.injection.addTo(side.detector, raw, Window.around(one.gps), one.gps + whole, one.offsetSeconds - whole);
            queue(side.detector, filter, file);
        }
        for (long gps : side.glitches) {
            cut(block, side, gps);
            queue(side.detector, filter, file);
        }
        flush(side.detector, file);
    }

    private void cut(Block block, DetectorBlock side, long gps) {
        System.arraycopy(side.samples, (int) (gps - block.firstGps()) * Window.RATE_HZ, raw, 0, Window.SAMPLES);
    }

    /** Windows wait for a full batch, because notching several costs as much as one. */
    private void queue(Detector detector, WhiteningFilter filter, ExampleFile file) {
        whitener.filter(raw, 0, filter, whitened[waiting++]);
        if (waiting == whitened.length) {
            flush(detector, file);
        }
    }

    private void flush(Detector detector, ExampleFile file) {
        if (waiting > 0) {
            whitener.notch(detector, whitened, waiting);
        }
        for (int i = 0; i < waiting; i++) {
            tiler.load(whitened[i]);
            tiler.tile(tile);
            file.add(tile, whitened[i]);
        }
        waiting = 0;
    }
}
