package org.madgrav.actors.pipeline;

import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;

/** What all stages share: the threads that they compute on, and what happens when one throws. */
public final class Supervision {
    /** How often a block is tried before it is given up. */
    static final int ATTEMPTS = 3;

    /** The only threads that compute, so that their number is the number of cores in use. */
    static final Props COMPUTE = DispatcherSelector.fromConfig("madgrav.compute");

    /** For an actor that blocks, on a GPU or on other workers. */
    static final Props OWN_THREAD = DispatcherSelector.fromConfig("madgrav.own-thread");

    private Supervision() {}

    /** Longer after each failure, so that a busy disk or server has time to recover. */
    static Duration waitAfter(int failures) {
        return Duration.ofMillis(100L << (3 * (failures - 1)));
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
