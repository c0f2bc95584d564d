package org.madgrav.engine.ranking;

import java.util.List;
import java.util.Locale;
import org.madgrav.engine.settings.Profile;

/** What became of a trigger: the first cut that it failed, in the order of these constants, or that it passed all. */
public enum Status {
    SIGMA_NET_CAP,
    G_NET,
    LN_LAMBDA,
    SPECIALISTS,
    LOCAL_ASD,
    CANDIDATE;

    /** Those that a profile can give, in order. */
    public static List<Status> in(Profile profile) {
        return profile == Profile.PAPER ? List.of(values()) : List.of(LN_LAMBDA, CANDIDATE);
    }

    /** As in triggers.csv. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
