package org.madgrav.engine.live;

import java.util.Locale;

/** Whatever costs the node data or time. Each is counted under its own name. */
public enum Fault {
    LATE_FRAMES("came after the node had moved past their time"),
    HALF_WRITTEN_FRAMES("were read again once they were complete"),
    DUPLICATE_FRAMES("held time that had been read already"),
    EXPIRED_FRAMES("were deleted before they could be read"),
    CORRUPT_FRAMES("stayed unreadable, or did not hold the time in their name"),
    MISSING_CHANNEL_FRAMES("lacked the strain channel or a required flag"),
    MISNAMED_FILES("were not named NAME-GPS-SECONDS.gwf, .hdf5, .hdf, .h5 or .npz"),
    UNPAIRED_FRAMES("had no frame of the other detector"),
    EMPTY_FOLDER_SCANS("found no frame, or no folder"),
    MISSING_SECONDS("were passed over for lack of a usable frame"),
    FLAGGED_SECONDS("failed the state vector or quality mask"),
    BAD_STRAIN_SECONDS("were NaN, constant or far too loud"),
    SKIPPED_SECONDS("were dropped because the node was too far behind"),
    WARM_UP_WINDOWS("had too little data before them for a spectrum"),
    UNSCORED_WINDOWS("could not be scored or checked"),
    UNSLID_WINDOWS("were left out of the background"),
    DELETED_CANDIDATES("were the oldest when there were too many"),
    LOST_FOLLOW_UPS("left a candidate without its sky map"),
    WEBHOOK_FAILURES("will be tried again"),
    RESTARTS("of a part of the node that failed");

    private final String meaning;

    Fault(String meaning) {
        this.meaning = meaning;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Words that follow the label. */
    public String meaning() {
        return meaning;
    }

    /** Whether each detector has a count of its own. */
    public boolean isPerDetector() {
        return compareTo(MISSING_SECONDS) < 0 || this == FLAGGED_SECONDS || this == BAD_STRAIN_SECONDS;
    }

    /** Whether it is part of ordinary running, and so not worth a warning. */
    public boolean isRoutine() {
        return this == HALF_WRITTEN_FRAMES || this == WARM_UP_WINDOWS;
    }
}
