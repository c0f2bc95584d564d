package org.madgrav.engine.models;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.coherent.CoherentProfile;
import org.madgrav.engine.coherent.ranking.CoherentModel;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.paper.PaperProfile;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.profile.Model;
import org.madgrav.engine.profile.Profile;
import org.madgrav.engine.settings.Settings;

/** The profiles that there are, and the choice among them. */
public final class Profiles {
    private static final Profile PAPER = new PaperProfile();

    /** Of those that a model has, the first is its default. */
    private static final List<Profile> ALL = new CopyOnWriteArrayList<>(List.of(new CoherentProfile(), PAPER));

    /**
     * The profile and model that some settings name.
     *
     * @param settings with the model's own beneath them, and a profile that is no longer "auto"
     */
    public record Choice(Profile profile, Model model, Settings settings) {
        public Method open() {
            String device = settings.text("device");
            if (!profile.runsOnGpus() && !device.matches("auto|cpu")) {
                throw new BadInputException(
                        "device",
                        device.startsWith("cuda")
                                ? "the " + profile.name()
                                        + " profile does not run on a GPU; use --device cpu or --profile paper"
                                : "must be auto, cpu, cuda or a list such as cuda:0,1, not " + device);
            }
            return profile.open(settings, model);
        }

        /** Whether a setting belongs to another profile alone. */
        public boolean ignores(String key) {
            return ALL.stream()
                    .filter(other -> !other.equals(profile))
                    .flatMap(other -> other.ownSettings().stream())
                    .anyMatch(key::startsWith);
        }

        /** One for each setting that the user has changed in vain, and one if the bundled model has a newer edition. */
        public List<String> warnings() {
            boolean superseded = profile instanceof CoherentProfile
                    && settings.path("model").isEmpty()
                    && Edition.of(settings) != Edition.NEWEST;
            Stream<String> edition = Stream.of("This uses edition " + Edition.of(settings)
                            + " of the bundled model, as does any work that was begun with it. Edition "
                            + Edition.NEWEST + " sees further: --set edition=" + Edition.NEWEST
                            + " takes it, and needs a new background.")
                    .filter(any -> superseded);
            return Stream.concat(
                            edition,
                            settings.changedKeys().stream()
                                    .filter(this::ignores)
                                    .map(key -> key + " has no effect in the " + profile.name()
                                            + " profile; see --profile."))
                    .toList();
        }
    }

    /** The profiles that {@code train} adds to {@code base}, in order. */
    public record ToTrain(List<Profile> profiles, Model base) {}

    private Profiles() {}

    /** Adds a profile, which is used only when it is asked for by name. */
    public static void register(Profile profile) {
        ALL.add(profile);
    }

    public static Choice choose(Settings given) {
        Optional<Profile> asked = asked(given);
        Edition edition = Edition.of(given);
        Model model = given.path("model").isPresent() || edition == Edition.NEWEST
                ? ModelFormat.of(given)
                : earlierBundled(edition);
        Profile profile = asked.or(
                        () -> ALL.stream().filter(any -> any.isIn(model)).findFirst())
                .orElse(PAPER);
        if (!profile.isIn(model)) {
            throw new BadInputException(
                    model.name(),
                    "has no " + profile.name() + " profile; madgrav train --profile " + profile.name() + " makes one");
        }
        return new Choice(
                profile,
                model,
                edition.in(given.withDefaults(model.settings(), model.name())).with("profile", profile.name()));
    }

    /** Editions differ only in the coherent profile. */
    private static Model earlierBundled(Edition edition) {
        String name = "edition-" + edition + "/" + CoherentModel.FILE;
        return ModelFormat.bundled()
                .with(
                        CoherentModel.FILE,
                        new Model.File(
                                "the bundled " + name,
                                () -> Resources.bytes(ModelFormat.class, "bundled/" + name)
                                        .orElseThrow()))
                .withSettings(edition.defaults());
    }

    /** Empty for "auto", which the model decides. */
    public static Optional<Profile> asked(Settings settings) {
        String name = settings.text("profile");
        Optional<Profile> found = ALL.stream()
                .filter(profile -> profile.name().equalsIgnoreCase(name))
                .findFirst();
        if (found.isEmpty() && !name.equalsIgnoreCase("auto")) {
            throw new BadInputException(
                    "profile",
                    "must be one of auto, " + ALL.stream().map(Profile::name).collect(Collectors.joining(", "))
                            + ", not " + name);
        }
        return found;
    }

    /** The settings for a scan with the specialists, which only the paper profile has. */
    public static Settings withSpecialists(Settings settings) {
        Profile profile = asked(settings).orElse(PAPER);
        if (!profile.equals(PAPER)) {
            throw new BadInputException("--specialists", "the " + profile.name() + " profile has none");
        }
        return settings.with("profile", PAPER.name());
    }

    /** The paper profile starts a new model, since it fixes the whitening. Any other joins the model that the settings name. */
    public static ToTrain toTrain(Settings settings) {
        return asked(settings)
                .map(only -> new ToTrain(
                        List.of(only),
                        only.equals(PAPER)
                                ? Model.EMPTY
                                : ModelFormat.of(settings).withoutSettingsOf(only)))
                .orElse(new ToTrain(List.of(PAPER, ALL.get(0)), Model.EMPTY));
    }
}
