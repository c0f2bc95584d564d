package org.madgrav.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coherent.Burst;

class ArchitectureTest {
    static {
        // Reading the libraries' classes too takes ten times as long.
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    }

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/engine/testing/"))
            .importPackages("org.madgrav");

    @Test
    void dependenciesPointOneWay() {
        List<String> layers =
                List.of("org.madgrav.kernels..", "org.madgrav.engine..", "org.madgrav.actors..", "org.madgrav.cli..");
        for (int i = 0; i < layers.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.subList(i + 1, layers.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void theScienceHasNoActorsOrThreadPools() {
        noClasses()
                .that()
                .resideInAnyPackage("org.madgrav.kernels..", "org.madgrav.engine..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("akka\\..*|java\\.util\\.concurrent\\.(Executor|ForkJoin|ThreadPool).*")
                .orShould()
                .callMethod(Thread.class, "start")
                .check(CLASSES);
    }

    /** A package of the engine may import only those before it. A package stands for those inside it, unless they are listed too. */
    private static final List<String> ENGINE = List.of(
            "io",
            "settings",
            "work",
            "strain",
            "strain.formats",
            "strain.input",
            "gwosc",
            "conditioning",
            "tiles",
            "waveforms",
            "injections",
            "simulation",
            "scoring",
            "coincidence",
            "ranking",
            "sensitivity",
            "recovery",
            "followup",
            "training",
            "profile",
            "paper",
            "coherent",
            "models",
            "report",
            "run",
            "search",
            "campaign",
            "live");

    private static int place(JavaClass type) {
        String name = type.getPackageName() + ".";
        return IntStream.range(0, ENGINE.size())
                .filter(i -> name.startsWith("org.madgrav.engine." + ENGINE.get(i) + "."))
                .max()
                .orElse(-1);
    }

    /** Released results hold a Burst, so it keeps its package although any profile may give one. */
    private static Stream<Dependency> dependenciesOf(String prefix) {
        return CLASSES.stream()
                .filter(type -> type.getName().startsWith(prefix))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> !use.getTargetClass().isEquivalentTo(Burst.class));
    }

    @Test
    void theEnginesPackagesImportOnlyThoseBeforeThem() {
        assertThat(dependenciesOf("org.madgrav.engine.")
                        .filter(use -> place(use.getOriginClass()) < Math.max(0, place(use.getTargetClass())))
                        .map(Dependency::getDescription))
                .isEmpty();
    }

    @Test
    void onlyModelsKnowsTheProfilesAndTheyDoNotKnowEachOther() {
        List<Integer> profiles = List.of(ENGINE.indexOf("paper"), ENGINE.indexOf("coherent"));
        assertThat(Stream.concat(dependenciesOf("org.madgrav.engine."), dependenciesOf("org.madgrav.actors."))
                        .filter(use -> profiles.contains(place(use.getTargetClass()))
                                && place(use.getOriginClass()) != place(use.getTargetClass()))
                        .map(use -> use.getOriginClass().getPackageName())
                        .distinct())
                .containsExactly("org.madgrav.engine.models");
    }
}
