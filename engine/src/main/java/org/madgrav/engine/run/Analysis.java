package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.kernels.signal.ColdStart;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The strain and method that some settings name, opened and checked. */
public record Analysis(
        Settings settings,
        Profiles.Choice choice,
        Method method,
        RunStrain strain,
        Observation observation,
        List<String> warnings)
        implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Analysis.class);

    private static final List<String> PATH_KEYS = List.of(
            "model",
            "input.h1",
            "input.l1",
            "input.psd-h1",
            "input.psd-l1",
            "input.segments",
            "input.vetoes",
            "input.vetoes-h1",
            "input.vetoes-l1",
            "gwosc.cache",
            "catalog.file",
            "slides.background",
            "injections.banks.low-mass",
            "injections.banks.stellar",
            "injections.banks.ultramassive",
            "sensitivity.events",
            "sensitivity.releases");

    public static Analysis open(Settings given) {
        Profiles.asked(given);
        RunStrain strain = RunStrain.open(given);
        try {
            Profiles.Choice choice = Profiles.choose(given);
            Method method = choice.open();
            try {
                List<String> warnings = new ArrayList<>(strain.warnings());
                warnings.addAll(choice.warnings());
                for (Detector detector : Detector.values()) {
                    method.rateWarning(detector, strain.lowestRateHz(detector)).ifPresent(warnings::add);
                }
                Observation observation = StrainInput.observation(
                        choice.settings(),
                        strain.strain(Detector.H1),
                        strain.strain(Detector.L1),
                        method.bandHz(),
                        warnings::add);
                warnings.forEach(LOG::warn);
                ColdStart.expect(observation.plan().windows());
                return new Analysis(method.settings(), choice, method, strain, observation, List.copyOf(warnings));
            } catch (RuntimeException e) {
                method.close();
                throw e;
            }
        } catch (RuntimeException e) {
            strain.close();
            throw e;
        }
    }

    /** The settings that this profile reads, as HOCON that means the same from any folder. */
    public String renderSettings(Predicate<String> keys) {
        return settings.withAbsolutePaths(PATH_KEYS).render(key -> keys.test(key) && !choice.ignores(key));
    }

    public Plan plan() {
        return observation.plan();
    }

    /** Every file that the strain, the spectra and the choice of time came from. */
    List<Path> inputFiles() {
        return Stream.of(
                        strain.files(Detector.H1),
                        strain.files(Detector.L1),
                        settings.paths("input.psd-h1"),
                        settings.paths("input.psd-l1"),
                        settings.paths("input.segments"),
                        settings.paths("input.vetoes"),
                        settings.paths("input.vetoes-h1"),
                        settings.paths("input.vetoes-l1"))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** A hash of how strain becomes events, which a background shares with every search that it may rank. */
    public String methodHash() {
        return methodHash(method, observation);
    }

    public static String methodHash(Method method, Observation observation) {
        return scoring(method, observation)
                .version("pairing", method.pairingVersion())
                .hex();
    }

    /** How strain becomes scores: the model, the front end and any fixed spectra. */
    static Digest scoring(Method method, Observation observation) {
        Digest digest = new Digest().add(method.modelHash());
        method.hashFrontEnd(digest);
        Arrays.stream(Detector.values())
                .forEach(detector -> digest.add(observation.fixedAsd(detector).orElse(new float[0])));
        return digest;
    }

    /** The time that flags, lists and short segments took out before any strain was read. */
    public List<Skipped> skippedByPlan() {
        return Stream.concat(strain.removed().stream(), plan().skipped().stream())
                .toList();
    }

    /** The same with each segment cut into equal blocks, and none joined across a hole, as in the first release. */
    Analysis onSegmentGrid() {
        Settings other = settings.with("whitening.block-grid", "segment").with("input.longest-hole-seconds", 0);
        return new Analysis(
                other,
                choice,
                method,
                strain,
                StrainInput.observation(other, strain.strain(Detector.H1), strain.strain(Detector.L1)),
                warnings);
    }

    @Override
    public void close() {
        method.close();
        strain.close();
    }
}
