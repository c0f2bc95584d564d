package org.madgrav.engine.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.input.DetectorStrain;
import org.madgrav.engine.strain.input.StrainPair;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The strain and method that some settings name, opened and checked. */
public record Analysis(
        Profiles.Choice choice, Method method, StrainPair strain, Observation observation, List<String> warnings)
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
        StrainPair strain = StrainInput.open(given);
        try {
            Profiles.Choice choice = Profiles.choose(given);
            Method method = choice.open();
            try {
                List<String> warnings = new ArrayList<>(strain.warnings());
                warnings.addAll(choice.warnings());
                for (DetectorStrain side : List.of(strain.h1(), strain.l1())) {
                    method.rateWarning(side.detector(), side.lowestRateHz()).ifPresent(warnings::add);
                }
                Observation observation =
                        StrainInput.observation(choice.settings(), strain, method.bandHz(), warnings::add);
                warnings.forEach(LOG::warn);
                return new Analysis(choice, method, strain, observation, List.copyOf(warnings));
            } catch (RuntimeException e) {
                method.close();
                throw e;
            }
        } catch (RuntimeException e) {
            strain.close();
            throw e;
        }
    }

    public Settings settings() {
        return method.settings();
    }

    /** The run with its scores in a store. */
    public ScoredRun.Source source(Path runFolder, String scoresKey) {
        return new ScoredRun.Source(
                settings(),
                observation,
                method.frontEnd(),
                new ScoreStore(
                        runFolder.resolve(RunFolder.SCORES).resolve(scoresKey),
                        method.frontEnd().layout()));
    }

    /** The settings that this profile reads, as HOCON that means the same from any folder. */
    public String renderSettings(Predicate<String> keys) {
        return settings().withAbsolutePaths(PATH_KEYS).render(key -> keys.test(key) && !choice.ignores(key));
    }

    public Plan plan() {
        return observation.plan();
    }

    /** Every file that the strain, the spectra and the choice of time came from. */
    List<Path> inputFiles() {
        return Stream.of(
                        strain.h1().files(),
                        strain.l1().files(),
                        settings().paths("input.psd-h1"),
                        settings().paths("input.psd-l1"),
                        settings().paths("input.segments"),
                        settings().paths("input.vetoes"),
                        settings().paths("input.vetoes-h1"),
                        settings().paths("input.vetoes-l1"))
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
    private static Digest scoring(Method method, Observation observation) {
        Digest digest = new Digest().add(method.modelHash());
        method.hashFrontEnd(digest);
        Arrays.stream(Detector.values())
                .forEach(detector -> digest.add(observation.fixedAsd(detector).orElse(new float[0])));
        return digest;
    }

    /** A name for all that a block's scores depend on, so that scores of different origin are never mixed. */
    public String scoresKey(Map<String, String> inputHashes) {
        Digest digest = new Digest()
                .add(scoring(method, observation).hex())
                .version("reading", BlockReader.VERSION)
                .add(settings().text("input.channel-h1"))
                .add(settings().text("input.channel-l1"));
        for (DetectorStrain side : List.of(strain.h1(), strain.l1())) {
            digest.add(side.files().stream()
                    .map(file -> inputHashes.getOrDefault(file.toAbsolutePath().toString(), ""))
                    .sorted()
                    .collect(Collectors.joining()));
        }
        return digest.key();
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
        method.close();
        strain.close();
    }
}
