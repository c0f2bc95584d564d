package org.madgrav.engine.profile;

import java.util.function.Consumer;

/** Shows how far a network's training has come. */
public interface StepCounter {
    /** Runs {@code work}, which calls what it is given after each of its steps. */
    void count(String stage, long steps, Consumer<Runnable> work);
}
