package org.madgrav.cli;

import static org.assertj.core.api.Assertions.assertThatCode;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.settings.Settings;

/** What the first release offered may grow, but nothing in it may go or be renamed. ReleasedNodeTest holds the routes. */
class ReleasedSurfaceTest {
    private static final Pattern SUBCOMMAND = Pattern.compile("(?m)^  ([a-z][a-z0-9-]*)  ");
    private static final Pattern OPTION = Pattern.compile("(?m)^ {2,6}(-[\\w-]+(?:, -[\\w-]+)*)(=?)");

    @Test
    void commandsAndOptions() throws IOException {
        Set<String> lines = new TreeSet<>();
        describe(List.of(), lines);
        Release.assertKept("commands", lines);
    }

    /** An option that takes a value ends in "=". */
    private static void describe(List<String> command, Set<String> lines) {
        String name = ("madgrav " + String.join(" ", command)).strip();
        String[] help = Invocation.of(command, "--help").succeeded().split("(?m)^Commands:$");
        lines.add(name);
        OPTION.matcher(help[0]).results().forEach(option -> {
            for (String spelling : option.group(1).split(", ")) {
                lines.add(name + " " + spelling + option.group(2));
            }
        });
        if (help.length > 1) {
            SUBCOMMAND
                    .matcher(help[1])
                    .results()
                    .forEach(sub -> describe(
                            Stream.concat(command.stream(), Stream.of(sub.group(1)))
                                    .toList(),
                            lines));
        }
    }

    @Test
    void settingsAndTheirDefaultsInTheFirstEdition() throws IOException {
        List<String> lines = ConfigFactory.parseString(Invocation.of("settings").succeeded() + Edition.FIRST.defaults())
                .resolve()
                .entrySet()
                .stream()
                .map(entry -> entry.getKey() + " = " + entry.getValue().render(ConfigRenderOptions.concise()))
                .toList();
        Release.assertKept("settings", lines);
        assertThatCode(() -> Settings.defaults().withFile(Release.FIXTURES.resolve("surface/settings.txt")))
                .doesNotThrowAnyException();
    }

    @Test
    void filesColumnsAndFields(@TempDir Path folder) throws IOException {
        Release release = Release.in(folder);
        Set<String> lines = new TreeSet<>();
        for (String table : List.of("injections.csv", "glitches.csv")) {
            addColumns("simulate " + table, Files.readString(folder.resolve("data/" + table)), lines);
        }
        for (String profile : List.of("coherent", "paper")) {
            Path run = folder.resolve(profile);
            Path settings = release.copy(profile).resolve("run.conf");
            // Only to save the time of scoring.
            release.copy(profile + "/scores", run.resolve("scores"));
            Invocation.of("search", "--config", settings, "--out", run).succeeded();
            Invocation.of("sensitivity", run, "--injections", 2).succeeded();
            for (String name : run.toFile().list((parent, name) -> name.matches(".+\\.(csv|json|conf|html)"))) {
                String file = profile + " " + name;
                lines.add(file);
                if (name.endsWith(".csv")) {
                    addColumns(file, Files.readString(run.resolve(name)), lines);
                } else if (name.matches("(summary|sensitivity|timings)\\.json")) {
                    lines.addAll(Release.fieldNames(file + " ", Release.json(run.resolve(name))));
                }
            }
            addColumns(
                    profile + " scan",
                    Invocation.of("scan", "--config", settings, "--gps", Release.START, Release.START + 6)
                            .succeeded(),
                    lines);
        }
        Release.assertKept("outputs", lines);
    }

    private static void addColumns(String table, String text, Set<String> lines) {
        Release.cells(text.lines().findFirst().orElseThrow()).forEach(column -> lines.add(table + " " + column));
    }

    /** By name, so that a refactoring tool cannot carry a rename into this test. */
    @Test
    void javaTypes() throws ClassNotFoundException, IOException {
        Set<String> lines = new TreeSet<>();
        addMembers("actors.Madgrav", "search|scan|sensitivity|calibrate", lines);
        addMembers("actors.Progress", "start", lines);
        addMembers("actors.Progress$Task", "advance|close", lines);
        addMembers("engine.settings.Settings", "defaults|with|withFile|withAssignment", lines);
        Class<?> refusal = Class.forName("org.madgrav.engine.io.BadInputException");
        lines.add(refusal.getName() + (RuntimeException.class.isAssignableFrom(refusal) ? " unchecked" : " checked"));
        addReachable(Class.forName("org.madgrav.engine.report.Results"), lines);
        addReachable(Class.forName("org.madgrav.engine.report.Sensitivity"), lines);
        Release.assertKept("java", lines);
    }

    private static void addMembers(String name, String methods, Set<String> lines) throws ClassNotFoundException {
        Class<?> type = Class.forName("org.madgrav." + name);
        Stream.of(type.getConstructors())
                .forEach(made -> lines.add(type.getName() + " new" + parameters(made.getGenericParameterTypes())));
        Stream.of(type.getFields())
                .forEach(field -> lines.add(type.getName() + " " + field.getName() + ": "
                        + field.getType().getName()));
        Stream.of(type.getMethods())
                .filter(method -> method.getName().matches(methods))
                .map(ReleasedSurfaceTest::signature)
                // The search of one shard takes a type that is not stable.
                .filter(signature -> !signature.contains("Shard"))
                .forEach(signature -> lines.add(type.getName() + " " + signature));
    }

    private static void addReachable(Type reached, Set<String> lines) {
        if (reached instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(argument -> addReachable(argument, lines));
            addReachable(generic.getRawType(), lines);
        } else if (reached instanceof Class<?> type && type.isArray()) {
            addReachable(type.getComponentType(), lines);
        } else if (reached instanceof Class<?> type
                && type.getName().startsWith("org.madgrav.")
                && Modifier.isPublic(type.getModifiers())
                && lines.add(type.getName())) {
            if (type.isEnum()) {
                Stream.of(type.getEnumConstants())
                        .forEach(constant -> lines.add(type.getName() + " " + ((Enum<?>) constant).name()));
            }
            for (Method method : type.getMethods()) {
                // A component may become a computed accessor, which its callers cannot tell apart.
                if (method.getParameterCount() == 0 && (!Release.WRITING_SURFACE || isPromised(type, method))) {
                    lines.add(type.getName() + " " + signature(method));
                    addReachable(method.getGenericReturnType(), lines);
                }
            }
        }
    }

    /** A record's components, and the computed accessors that the manual's example calls. */
    private static boolean isPromised(Class<?> type, Method method) {
        return type.isRecord()
                && (method.getName().matches("time|upper90")
                        || Stream.of(type.getRecordComponents())
                                .map(RecordComponent::getName)
                                .anyMatch(method.getName()::equals));
    }

    private static String signature(Method method) {
        return (Modifier.isStatic(method.getModifiers()) ? "static " : "") + method.getName()
                + parameters(method.getGenericParameterTypes()) + ": "
                + method.getGenericReturnType().getTypeName();
    }

    private static String parameters(Type[] types) {
        return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", ", "(", ")"));
    }
}
