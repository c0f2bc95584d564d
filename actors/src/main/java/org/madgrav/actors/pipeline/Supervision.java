package org.madgrav.actors.pipeline;

import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;

/** What all stages share: the threads that they compute on, and what happens when one throws. */
public final class Supervision {
    /** How often a block is tried before it is given up. */
    static final int ATTEMPTS = 3;

    /** The only threads that compute, so that their number is the number of cores in use. */
    static final Props COMPUTE = DispatcherSelector.fromConfig("madgrav.compute");

    /** For an actor that blocks on a GPU. */
    static final Props OWN_THREAD = DispatcherSelector.fromConfig("madgrav.own-thread");

    private Supervision() {}

    /** A stage tells its coordinator of a failure and then throws, so that it starts again with fresh scratch space. */
    static <M> Behavior<M> restarting(Behavior<M> stage) {
        return Behaviors.supervise(stage)
                .onFailure(RuntimeException.class, SupervisorStrategy.restart().withLoggingEnabled(false));
    }

    public static Config configuration(int threads) {
        return ConfigFactory.parseString("""
                madgrav.compute {
                  type = Dispatcher
                  executor = thread-pool-executor
                  thread-pool-executor.fixed-pool-size = %s
                  throughput = 1
                }
                madgrav.own-thread {
                  type = PinnedDispatcher
                  executor = thread-pool-executor
                  thread-pool-executor.allow-core-timeout = off
                }
                akka {
                  daemonic = on
                  # Or every command would load the cluster's streams and serialisers.
                  library-extensions = []
                  loglevel = WARNING
                  log-dead-letters = off
                  jvm-exit-on-fatal-error = off
                  coordinated-shutdown.run-by-jvm-shutdown-hook = off
                  actor.default-dispatcher.fork-join-executor { parallelism-min = 1, parallelism-max = 2 }
                  actor.internal-dispatcher.fork-join-executor { parallelism-min = 1, parallelism-max = 2 }
                }
                """.formatted(Integer.toString(threads)))
                .withFallback(ConfigFactory.defaultReference());
    }
}
