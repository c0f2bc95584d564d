package org.madgrav.engine.live.alerts;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.followup.DataNotes;
import org.madgrav.engine.followup.FittedStrain;
import org.madgrav.engine.followup.FollowUp;
import org.madgrav.engine.followup.SourceEstimate;

/**
 * The file that follows a candidate's, a moment later.
 *
 * @param source like {@code strain}, null in a profile that makes no sky map
 */
public record AlertFollowUp(
        int formatVersion,
        String id,
        @Nullable SourceEstimate source,
        DataNotes data,
        @Nullable FittedStrain strain) {
    private static final int FORMAT_VERSION = 1;

    public static AlertFollowUp of(long gps, Optional<FollowUp> found, DataNotes data) {
        return new AlertFollowUp(
                FORMAT_VERSION,
                Alert.id(gps),
                found.map(FollowUp::estimate).orElse(null),
                data,
                found.map(FollowUp::strain).orElse(null));
    }
}
