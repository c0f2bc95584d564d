package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.paper.frontend.FrontEndSettings;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.paper.gpu.Devices;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Profile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.StrainPair;
import org.madgrav.kernels.Kernels;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The strain, model and device that some settings name, opened and checked. */
public record Analysis(
        Settings settings, StrainPair strain, Observation observation, PaperFrontEnd frontEnd, List<String> warnings)
        implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Analysis.class);

    public static Analysis open(Settings given) {
        Profile.asked(given);
        StrainPair strain = StrainInput.open(given);
        try {
            Profiles choice = Profiles.of(given);
            Settings settings = choice.settings();
            // Checked before any GPU is opened.
            FrontEndSettings.from(settings);
            Observation observation = StrainInput.observation(settings, strain);
            Kernels kernels = Kernels.fastest();
            List<String> warnings = Stream.concat(strain.warnings().stream(), choice.warnings().stream())
                    .toList();
            warnings.forEach(LOG::warn);
            return new Analysis(
                    settings,
                    strain,
                    observation,
                    choice.frontEnd(Devices.open(settings, choice.model(), kernels), kernels),
                    warnings);
        } catch (RuntimeException e) {
            strain.close();
            throw e;
        }
    }

    public Plan plan() {
        return observation.plan();
    }

    /** Every file that the strain, the spectra and the choice of time came from. */
    public List<Path> inputFiles() {
        return Stream.of(
                        strain.h1().files(),
                        strain.l1().files(),
                        settings.paths("input.psd-h1"),
                        settings.paths("input.psd-l1"),
                        settings.paths("input.segments"),
                        settings.paths("input.vetoes"))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** A hash of how strain becomes scores: the model, the front end's settings and any fixed spectra. */
    public String methodHash() {
        return methodHash(frontEnd, observation);
    }

    public static String methodHash(PaperFrontEnd frontEnd, Observation observation) {
        Digest digest = new Digest().add(frontEnd.modelHash()).add(frontEnd.settingsRead());
        Arrays.stream(Detector.values())
                .forEach(detector -> digest.add(observation.fixedAsd(detector).orElse(new float[0])));
        return digest.hex();
    }

    /** A name for all that a block's scores depend on, so that scores of different origin are never mixed. */
    public String scoresKey(Map<String, String> inputHashes) {
        Digest digest = new Digest()
                .add(methodHash())
                .add(settings.text("input.channel-h1"))
                .add(settings.text("input.channel-l1"));
        for (DetectorStrain side : List.of(strain.h1(), strain.l1())) {
            digest.add(side.files().stream()
                    .map(file -> inputHashes.getOrDefault(file.toAbsolutePath().toString(), ""))
                    .sorted()
                    .collect(Collectors.joining()));
        }
        return digest.hex().substring(0, 16);
    }

    /** The time that flags, lists and short segments took out before any strain was read. */
    public List<Skipped> skippedByPlan() {
        Stream<Skipped> removed = Stream.of(strain.h1(), strain.l1())
                .flatMap(side -> side.removed().stream()
                        .flatMap(time -> time.segments().stream()
                                .map(span -> new Skipped(
                                        span.start(), span.end(), side.detector() + ": " + time.reason()))));
        return Stream.concat(removed, plan().skipped().stream()).toList();
    }

    @Override
    public void close() {
        frontEnd.device().close();
        strain.close();
    }
}
