package org.madgrav.engine.ranking;

import java.util.Locale;

/** What became of a trigger: the first cut that it failed, in the order of these constants, or that it passed all. */
public enum Status {
    SIGMA_NET_CAP,
    G_NET,
    LN_LAMBDA,
    SPECIALISTS,
    LOCAL_ASD,
    CANDIDATE;

    /** As in triggers.csv. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
