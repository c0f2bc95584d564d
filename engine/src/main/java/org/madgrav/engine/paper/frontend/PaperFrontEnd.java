package org.madgrav.engine.paper.frontend;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.madgrav.engine.coherent.CoherentMethod;
import org.madgrav.engine.coherent.chirplets.LineMask;
import org.madgrav.engine.coherent.chirplets.Trace;
import org.madgrav.engine.coherent.chirplets.TraceFrontEnd;
import org.madgrav.engine.conditioning.Whitener;
import org.madgrav.engine.conditioning.WhiteningFilter;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.paper.features.BandSpectrum;
import org.madgrav.engine.paper.features.Centroid;
import org.madgrav.engine.paper.features.CoherenceBand;
import org.madgrav.engine.paper.networks.Device;
import org.madgrav.engine.paper.networks.Networks;
import org.madgrav.engine.paper.networks.TrainedNetworks;
import org.madgrav.engine.scoring.Batch;
import org.madgrav.engine.scoring.DetectorScores;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.Standardisation;
import org.madgrav.engine.scoring.Step;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.kernels.Kernels;

/**
 * Makes the workers that score batches. Zero lag, slides and injections are all scored by these, and differ only in
 * the windows that they put into a batch. Immutable, and shared between threads.
 */
public final class PaperFrontEnd {
    private final FrontEndSettings settings;
    private final TrainedNetworks model;
    private final Device device;
    private final Kernels kernels;
    private final QTiling tiling;
    private final CoherenceBand band;
    private final Optional<CoherentMethod> coherent;

    /** For the paper profile. */
    public PaperFrontEnd(FrontEndSettings settings, TrainedNetworks model, Device device, Kernels kernels) {
        this(settings, model, device, kernels, Optional.empty());
    }

    private PaperFrontEnd(
            FrontEndSettings settings,
            TrainedNetworks model,
            Device device,
            Kernels kernels,
            Optional<CoherentMethod> coherent) {
        this.coherent = coherent;
        this.settings = settings;
        this.model = model;
        this.device = device;
        this.kernels = kernels;
        tiling = new QTiling(settings.tile());
        band = new CoherenceBand(settings.coherenceBandHz(), settings.maxLagSamples());
    }

    public FrontEndSettings settings() {
        return settings;
    }

    public TrainedNetworks model() {
        return model;
    }

    public Device device() {
        return device;
    }

    public PaperFrontEnd on(Device other) {
        return new PaperFrontEnd(settings, model, other, kernels, coherent);
    }

    /** The same for the coherent profile. */
    public PaperFrontEnd with(CoherentMethod method) {
        return new PaperFrontEnd(settings, model, device, kernels, Optional.of(method));
    }

    public Optional<CoherentMethod> coherent() {
        return coherent;
    }

    /** A hash of what this profile uses of the model. */
    public String modelHash() {
        return coherent.map(method -> method.model().hash()).orElseGet(model::hash);
    }

    /** The settings on which this profile's scores depend, as text for a hash. */
    public String settingsRead() {
        WhiteningSettings whitening = settings.whitening();
        return coherent.map(method -> List.of(
                                settings.screening(),
                                whitening.blockSeconds(),
                                whitening.highpassHz(),
                                method.settings())
                        .toString())
                .orElseGet(settings::toString);
    }

    /** What the model expects of a detector's {@link DetectorScores#errors} in noise. */
    public Standardisation noise(Detector detector) {
        return coherent.map(method -> method.model().noise()).orElse(detector.pick(model.noiseH1(), model.noiseL1()));
    }

    /** The numbers that each window keeps for pairing. */
    public int shapeLength() {
        return coherent.isPresent() ? Trace.LENGTH : band.length();
    }

    /** From an ASD at 0.25 Hz steps. */
    public WhiteningFilter filter(float[] asd) {
        return new WhiteningFilter(
                coherent.isPresent() ? LineMask.widened(asd) : asd,
                settings.whitening().highpassHz());
    }

    /** The steps that give the scores which are stored. */
    public List<Step> firstPass() {
        return coherent.isPresent()
                ? List.of(Step.WHITENING, Step.TILING)
                : List.of(Step.WHITENING, Step.TILING, Step.NETWORKS);
    }

    public Kernels kernels() {
        return kernels;
    }

    public CoherenceBand band() {
        return band;
    }

    public Batch newBatch() {
        return new Batch(shapeLength());
    }

    /** A worker for one thread. It owns its scratch space. */
    public Consumer<Batch> worker(Step step) {
        if (coherent.isPresent()) {
            return bothSides(
                    switch (step) {
                        case WHITENING -> TraceFrontEnd.whitening(coherent.get());
                        case TILING -> TraceFrontEnd.tiling(coherent.get(), kernels);
                        case NETWORKS, SPECIALISTS ->
                            throw new IllegalArgumentException("the coherent profile has no networks");
                    });
        }
        return switch (step) {
            case WHITENING -> whitening();
            case TILING -> tiling();
            case NETWORKS -> networks();
            case SPECIALISTS -> new SpecialistStep(settings.tile(), new Tiler(tiling, kernels), device.open(model));
        };
    }

    private Consumer<Batch> whitening() {
        Whitener whitener = new Whitener(settings.whitening(), kernels);
        return bothSides((side, size) -> {
            for (int i = 0; i < size; i++) {
                RawStrain raw = side.raw[i];

                whitener.filter(raw.samples(), raw.firstSampleOf(side.gps[i]), raw.filter(), side.whitened[i]);
            }
            whitener.notch(side.detector, side.whitened, size);
        });
    }

    private Consumer<Batch> tiling() {
        Tiler tiler = new Tiler(tiling, kernels);
        Centroid centroid = new Centroid(settings.centroidBandHz());
        BandSpectrum spectrum = new BandSpectrum(band);
        return bothSides((side, size) -> {
            for (int i = 0; i < size; i++) {
                side.scores.q()[i] = (float) tiler.load(side.whitened[i]);
                tiler.tile(side.tiles[i]);
                side.scores.centroidsHz()[i] = centroid.hertz(side.whitened[i]);
                side.scores.norms()[i] = spectrum.measure(side.whitened[i], side.scores.shapes(), i * band.length());
            }
        });
    }

    private Consumer<Batch> networks() {
        Networks networks = device.open(model);
        return bothSides((side, size) -> {
            DetectorScores scores = side.scores;
            networks.reconstruct(side.tiles, size, scores.errors());
            networks.classify(side.tiles, size, scores.g(), scores.camColumns());
            requireFinite(side, size);
        });
    }

    public static void requireFinite(Batch.Side side, int size) {
        DetectorScores scores = side.scores;
        for (int i = 0; i < size; i++) {
            if (!Float.isFinite(scores.errors()[i] + scores.g()[i] + scores.centroidsHz()[i] + scores.norms()[i])) {
                throw new BadInputException(
                        side.detector + " at GPS " + side.gps[i],
                        "the scores are not finite; the strain, spectrum and model do not suit each other");
            }
        }
    }

    private static Consumer<Batch> bothSides(ObjIntConsumer<Batch.Side> work) {
        return batch -> {
            work.accept(batch.h1, batch.size());
            work.accept(batch.l1, batch.size());
        };
    }
}
