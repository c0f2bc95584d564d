package org.madgrav.engine.live;

import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.strain.Detector;

/** Told what the live search does, from any thread. */
public interface Monitor {
    /** The detector is null where a fault concerns both, or neither. */
    void count(Fault fault, @Nullable Detector detector, long amount, String detail);

    /** A frame that ends at this time has appeared. */
    default void arrived(Detector detector, long endGps) {}

    /** What the detector's latest second that was read turned out to be. */
    default void state(Detector detector, String state) {}

    /** The detector's latest second was read, and says that there is no strain to search. That is no failure. */
    default void idle(Detector detector) {}

    /** A window's scores, with C and lnΛ. */
    default void scored(Coincidence window, long arrivedNanos) {}

    default void triggered(ZeroLagTrigger trigger) {}

    /** A candidate's file has just been written. */
    default void alerted(Alert alert, long arrivedNanos) {}
}
