package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.strain.Segment;

/**
 * Which of one detector's data to use.
 *
 * @param channel needed only where a file has several that could be the strain
 * @param requiredFlags names of quality bits that must be set, in files that have them; empty to use all data
 * @param flagsMustExist whether a file is refused if it lacks one of the required flags
 * @param segmentLists if there are any, only time that one of them lists is used
 * @param vetoLists time that any of them lists is not used
 * @param span if given, only time inside it is used
 */
public record StrainOptions(
        @Nullable String channel,
        List<String> requiredFlags,
        boolean flagsMustExist,
        List<Path> segmentLists,
        List<Path> vetoLists,
        @Nullable Segment span) {

    /** Continuous-wave and stochastic injections are left in: they run for months and look nothing like a merger. */
    public static final List<String> DEFAULT_FLAGS =
            List.of("DATA", "CBC_CAT1", "CBC_CAT2", "NO_CBC_HW_INJ", "NO_BURST_HW_INJ", "NO_DETCHAR_HW_INJ");

    public static final StrainOptions DEFAULT =
            new StrainOptions(null, DEFAULT_FLAGS, false, List.of(), List.of(), null);

    public StrainOptions {
        requiredFlags = List.copyOf(requiredFlags);
        segmentLists = List.copyOf(segmentLists);
        vetoLists = List.copyOf(vetoLists);
    }

    public StrainOptions withChannel(@Nullable String name) {
        return new StrainOptions(name, requiredFlags, flagsMustExist, segmentLists, vetoLists, span);
    }

    public StrainOptions withRequiredFlags(List<String> names) {
        return new StrainOptions(channel, names, flagsMustExist, segmentLists, vetoLists, span);
    }

    public StrainOptions withFlagsMustExist(boolean must) {
        return new StrainOptions(channel, requiredFlags, must, segmentLists, vetoLists, span);
    }

    public StrainOptions withLists(List<Path> segments, List<Path> vetoes) {
        return new StrainOptions(channel, requiredFlags, flagsMustExist, segments, vetoes, span);
    }

    public StrainOptions withSpan(@Nullable Segment only) {
        return new StrainOptions(channel, requiredFlags, flagsMustExist, segmentLists, vetoLists, only);
    }
}
