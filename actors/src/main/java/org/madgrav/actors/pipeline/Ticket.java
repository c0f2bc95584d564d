package org.madgrav.actors.pipeline;

import org.jspecify.annotations.Nullable;
import org.madgrav.engine.scoring.Batch;

/** A pooled batch and the place of its windows. Only the actor that last took it from a queue may touch it. */
final class Ticket implements ScoringCoordinator.Event {
    final Batch batch;

    /** The reader whose block it belongs to. */
    int slot;

    int firstWindow;

    @Nullable
    RuntimeException failure;

    Ticket(Batch batch) {
        this.batch = batch;
    }
}
