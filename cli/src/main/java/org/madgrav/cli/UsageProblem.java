package org.madgrav.cli;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.madgrav.engine.settings.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Words for a command line that cannot be parsed. */
final class UsageProblem {
    /** An option that needs two values reports a last word as too few values, whatever it is. */
    private static final Pattern UNKNOWN_OPTION =
            Pattern.compile("(?:Unknown options?: '|were specified: \\[(?=--))(--?[^'=\\]]+)");

    private static final int MOST_EDITS = 3;

    private UsageProblem() {}

    static String describe(CommandLine.ParameterException problem) {
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        String message = String.valueOf(problem.getMessage());
        Optional<String> meant = problem instanceof CommandLine.UnmatchedArgumentException unmatched
                ? unmatched.getSuggestions().stream().findFirst()
                : Optional.empty();
        Matcher unknown = UNKNOWN_OPTION.matcher(message);
        if (unknown.find() && !command.optionsMap().containsKey(unknown.group(1))) {
            String typed = unknown.group(1);
            message = "Unknown option: '" + typed + "'";
            meant = nearest(typed, List.copyOf(command.optionsMap().keySet()));
        }
        return message + "; "
                + meant.map(name -> "did you mean " + name + "?").orElse("see " + command.qualifiedName() + " --help");
    }

    private static Optional<String> nearest(String typed, List<String> options) {
        return options.stream()
                .filter(name -> name.startsWith(typed))
                .findFirst()
                .or(() -> Optional.of(Spelling.nearest(typed, options))
                        .filter(name -> LevenshteinDistance.getDefaultInstance().apply(typed, name) <= MOST_EDITS));
    }
}
