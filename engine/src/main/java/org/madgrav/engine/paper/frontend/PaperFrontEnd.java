package org.madgrav.engine.paper.frontend;

import java.util.List;
import java.util.function.Consumer;
import org.madgrav.engine.conditioning.Whitener;
import org.madgrav.engine.paper.features.BandSpectrum;
import org.madgrav.engine.paper.features.Centroid;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.NoiseLevels;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.scoring.WindowLayout;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.kernels.Kernels;

/**
 * The published front end: whiten each window, make its Q-transform tile, and score that with the autoencoder and the
 * glitch arm.
 *
 * @param withSpecialists whether the specialists also judge every pair, which a search leaves until a pair triggers
 */
public record PaperFrontEnd(
        FrontEndSettings settings,
        TrainedNetworks model,
        Device device,
        Kernels kernels,
        QTiling tiling,
        CoherenceBand band,
        boolean withSpecialists)
        implements FrontEnd {
    /** Raise it when the same strain, model and settings give other scores than before. */
    public static final int VERSION = 1;

    /** A tile is scaled by its rows' medians, which fall to nothing as the filled share nears a half. */
    private static final double MOST_FILLED = 0.45;

    /** Kept, since the steps allocate nothing and {@code values()} would. */
    private static final Detector[] DETECTORS = Detector.values();

    public PaperFrontEnd(FrontEndSettings settings, TrainedNetworks model, Device device, Kernels kernels) {
        this(
                settings,
                model,
                device,
                kernels,
                new QTiling(settings.tile()),
                new CoherenceBand(settings.coherenceBandHz(), settings.maxLagSamples()),
                false);
    }

    public PaperFrontEnd andSpecialists() {
        return new PaperFrontEnd(settings, model, device, kernels, tiling, band, true);
    }

    @Override
    public BlockSettings blocks() {
        return new BlockSettings(
                settings.screening(),
                settings.whitening().blockSeconds(),
                settings.whitening().highpassHz());
    }

    @Override
    public WindowLayout layout() {
        return new WindowLayout(withSpecialists ? SpecialistStep.LOW_MASS + 1 : PaperScores.WORDS, band.length());
    }

    @Override
    public NoiseLevels noise() {
        return new NoiseLevels(model.noiseH1(), model.noiseL1());
    }

    @Override
    public double mostFilled() {
        return MOST_FILLED;
    }

    @Override
    public Batch newBatch() {
        return new TileBatch(layout());
    }

    @Override
    public List<Step> steps() {
        return stepsWith(new Step("networks", () -> networks(device)));
    }

    @Override
    public List<Step> scheduledSteps() {
        List<Accelerator> gpus =
                device.accelerators().stream().<Accelerator>map(TileRun::new).toList();
        return stepsWith(new Step("networks", () -> networks(device.cpu()), gpus, device.cpuAssists()));
    }

    private List<Step> stepsWith(Step networks) {
        List<Step> all = List.of(
                new Step("whitening", this::whitening),
                new Step("tiling", this::tiles),
                networks,
                new Step("specialists", this::specialists));
        return withSpecialists ? all : all.subList(0, all.size() - 1);
    }

    public Consumer<Batch> whitening() {
        Whitener whitener = new Whitener(settings.whitening(), kernels);
        return Batch.eachSide((side, size) -> {
            for (int i = 0; i < size; i++) {
                RawStrain raw = side.raw()[i];
                whitener.filter(raw.samples(), raw.firstSampleOf(side.gps()[i]), raw.filter(), side.whitened()[i]);
            }
            whitener.notch(side.detector(), side.whitened(), size);
        });
    }

    /** Needs the whitened strain, and H1's Grad-CAM column. */
    public Consumer<Batch> specialists() {
        return new SpecialistStep(settings.tile(), new Tiler(tiling, kernels), device.open(model));
    }

    private Consumer<Batch> tiles() {
        Tiler tiler = new Tiler(tiling, kernels);
        Centroid centroid = new Centroid(settings.centroidBandHz());
        BandSpectrum spectrum = new BandSpectrum(band);
        return batch -> {
            for (Detector detector : DETECTORS) {
                DetectorScores scores = batch.scores(detector);
                for (int i = 0; i < batch.size(); i++) {
                    double[] whitened = batch.side(detector).whitened()[i];
                    scores.summary()[PaperScores.Q][i] = (float) tiler.load(whitened);
                    tiler.tile(TileBatch.tilesOf(batch, detector)[i]);
                    scores.summary()[PaperScores.CENTROID_HZ][i] = centroid.hertz(whitened);
                    scores.summary()[PaperScores.NORM][i] =
                            spectrum.measure(whitened, scores.payloads(), i * band.length());
                }
            }
        };
    }

    private Consumer<Batch> networks(Device on) {
        Networks networks = on.open(model);
        int[] camColumns = new int[Batch.CAPACITY];
        return batch -> {
            for (Detector detector : DETECTORS) {
                float[][] tiles = TileBatch.tilesOf(batch, detector);
                networks.reconstruct(tiles, batch.size(), batch.scores(detector).loudness());
                networks.classify(tiles, batch.size(), batch.scores(detector).summary()[PaperScores.G], camColumns);
                PaperScores.finish(batch.side(detector), batch.size(), camColumns, 0);
            }
        };
    }
}
