package org.madgrav.engine.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.io.Resources;
import org.madgrav.engine.io.TextFiles;

/** The defaults with a user's changes on top. Each getter checks its value, and names the key if it is unusable. */
public final class Settings {
    private static final Config DEFAULTS = ConfigFactory.parseResources(Settings.class, "defaults.conf");

    private static final List<String> KEYS =
            DEFAULTS.entrySet().stream().map(Map.Entry::getKey).sorted().toList();
    private static final Pattern INCLUDE = Pattern.compile("include required\\(\"(.+)\"\\)");

    private final Config defaults;
    private final Config changes;
    private final Config config;

    private Settings(Config defaults, Config changes) {
        this.defaults = defaults;
        this.changes = changes;
        config = changes.withFallback(defaults);
    }

    public static Settings defaults() {
        return new Settings(DEFAULTS, ConfigFactory.empty());
    }

    /** The defaults as they are written, with their comments. */
    public static String describeDefaults() {
        return Resources.text(Settings.class, "defaults.conf")
                .orElseThrow()
                .lines()
                .map(line -> {
                    Matcher include = INCLUDE.matcher(line);
                    return include.matches()
                            ? Resources.text(Settings.class, include.group(1)).orElseThrow()
                            : line + "\n";
                })
                .collect(Collectors.joining());
    }

    /** These settings, overridden by those of a HOCON file. */
    public Settings withFile(Path file) {
        String text = TextFiles.readString(file);
        try {
            return new Settings(
                    defaults, asReleased(parse(text, file.toString())).withFallback(changes));
        } catch (ConfigException e) {
            throw new BadInputException(
                    file, e.getMessage() == null ? "not HOCON" : e.getMessage().replaceFirst("^String: ", "line "), e);
        }
    }

    /** These settings with one {@code key=value} applied. A list is in HOCON; any other value is taken as typed. */
    public Settings withAssignment(String assignment) {
        int equals = assignment.indexOf('=');
        if (equals <= 0) {
            throw new BadInputException(assignment, "a setting is written key=value");
        }
        String key = assignment.substring(0, equals).strip();
        String value = assignment.substring(equals + 1).strip();
        try {
            return value.startsWith("[") || value.startsWith("\"")
                    ? with(key, ConfigFactory.parseString("value = " + value).getAnyRef("value"))
                    : with(key, value);
        } catch (ConfigException e) {
            throw new BadInputException(key, "cannot read the value " + value);
        }
    }

    /** These settings with one key changed to a number, string, boolean or list. */
    public Settings with(String key, Object value) {
        requireKnown(key, "");
        return new Settings(defaults, changes.withValue(key, ConfigValueFactory.fromAnyRef(value)));
    }

    /** These settings with other defaults, such as a model brings. What the user has set still wins. */
    public Settings withDefaults(String hocon, String origin) {
        try {
            return new Settings(parse(hocon, origin).withFallback(defaults), changes);
        } catch (ConfigException e) {
            throw new BadInputException(origin, "its settings are not valid HOCON");
        }
    }

    /**
     * The first release's run.conf lists every setting, and so is known by three that nobody would set together. It names no
     * block grid or edition, but repeats its run only with those that were then in use.
     */
    private static Config asReleased(Config file) {
        boolean listsAll = Stream.of("whitening.block-seconds", "node.stuck-seconds", "sensitivity.omega-matter")
                .allMatch(file::hasPath);
        return listsAll
                ? file.withFallback(ConfigFactory.parseString("whitening.block-grid = segment, edition = 1"))
                : file;
    }

    /** Parses HOCON, which may refer to the present settings, and refuses unknown keys. */
    private Config parse(String hocon, String origin) {
        var includer = new LocalIncluder(Path.of(origin), 0);
        Config parsed =
                ConfigFactory.parseString(hocon, ConfigParseOptions.defaults().setIncluder(includer));
        Config resolved = parsed.resolveWith(parsed.withFallback(config));
        resolved.entrySet().forEach(entry -> requireKnown(entry.getKey(), origin + ": "));
        return resolved;
    }

    private static void requireKnown(String key, String origin) {
        if (!KEYS.contains(key)) {
            throw new BadInputException(
                    origin + key, "unknown setting; did you mean " + Spelling.nearest(key, KEYS) + "?");
        }
    }

    /** The keys that the user has set to something other than their default. */
    public List<String> changedKeys() {
        return changes.entrySet().stream()
                .filter(entry -> !entry.getValue()
                        .unwrapped()
                        .toString()
                        .equals(defaults.getAnyRef(entry.getKey()).toString()))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    public String text(String key) {
        return get(key, "text", config::getString);
    }

    public boolean flag(String key) {
        return get(key, "true or false", config::getBoolean);
    }

    public double number(String key, double least, double most) {
        return within(key, get(key, "a number", config::getDouble), least, most);
    }

    public double number(String key) {
        return number(key, -Double.MAX_VALUE, Double.MAX_VALUE);
    }

    public int integer(String key, int least, int most) {
        double value = number(key, least, most);
        if (value != Math.rint(value)) {
            throw new BadInputException(key, "must be a whole number, not " + value);
        }
        return (int) value;
    }

    public double[] numbers(String key, double least, double most) {
        return get(key, "a list of numbers, such as [1, 2]", config::getDoubleList).stream()
                .mapToDouble(value -> within(key, value, least, most))
                .toArray();
    }

    public Range range(String key, double least, double most) {
        double[] ends = numbers(key, least, most);
        if (ends.length != 2 || ends[0] >= ends[1]) {
            throw new BadInputException(key, "must be [low, high]");
        }
        return new Range(ends[0], ends[1]);
    }

    /** A list of words. One word needs no brackets. */
    public List<String> texts(String key) {
        return get(
                key,
                "a list",
                k -> config.getValue(k).valueType() == ConfigValueType.LIST
                        ? config.getStringList(k)
                        : List.of(config.getString(k)));
    }

    public List<Path> paths(String key) {
        return texts(key).stream()
                .filter(text -> !text.isEmpty())
                .map(text -> toPath(key, text))
                .toList();
    }

    /** A path, or nothing where the setting is empty. */
    public Optional<Path> path(String key) {
        return Optional.of(text(key)).filter(text -> !text.isEmpty()).map(text -> toPath(key, text));
    }

    /** One of an enum's constants, spelt as {@link Spelling#of} spells it. */
    public <E extends Enum<E>> E choice(String key, Class<E> type) {
        return Spelling.parse(key, text(key), type);
    }

    /** These settings with the paths under some keys made absolute, so that they mean the same from any folder. */
    public Settings withAbsolutePaths(List<String> keys) {
        Settings result = this;
        for (String key : keys) {
            List<String> absolute = paths(key).stream()
                    .map(path -> path.toAbsolutePath().toString())
                    .toList();
            if (!absolute.isEmpty()) {
                result = result.with(
                        key, DEFAULTS.getValue(key).valueType() == ConfigValueType.LIST ? absolute : absolute.get(0));
            }
        }
        return result;
    }

    /** The settings whose keys pass a test, as HOCON, one a line, in a form that {@link #withFile} reads back. */
    public String render(Predicate<String> keys) {
        return config.entrySet().stream()
                .filter(entry -> keys.test(entry.getKey()))
                .sorted(Map.Entry.comparingByKey())
                .map(entry -> entry.getKey() + " = " + entry.getValue().render(ConfigRenderOptions.concise()) + "\n")
                .collect(Collectors.joining());
    }

    private <T> T get(String key, String kind, Function<String, T> getter) {
        try {
            return getter.apply(key);
        } catch (ConfigException e) {
            throw new BadInputException(key, "must be " + kind);
        }
    }

    private static double within(String key, double value, double least, double most) {
        if (!Double.isFinite(value)) {
            throw new BadInputException(key, "must be a finite number");
        }
        if (value < least || value > most) {
            String bound = value < least ? "at least " + Numbers.brief(least) : "at most " + Numbers.brief(most);
            throw new BadInputException(key, "must be " + bound + ", not " + Numbers.brief(value));
        }
        return value;
    }

    private static Path toPath(String key, String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new BadInputException(key, "not a usable path: " + text);
        }
    }
}
