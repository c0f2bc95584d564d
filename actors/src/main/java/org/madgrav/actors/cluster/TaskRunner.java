package org.madgrav.actors.cluster;

import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.javadsl.Behaviors;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.madgrav.actors.Madgrav;
import org.madgrav.actors.pipeline.ChunkJob;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.run.RunStore;
import org.madgrav.engine.run.Shard;
import org.madgrav.engine.search.ChunkSearch;
import org.madgrav.engine.search.SharedSearch;
import org.madgrav.engine.work.RecentCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pulls tasks and does them on this process's pipeline. A task is confirmed only once it has been tried. */
final class TaskRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskRunner.class);
    /** One task is loaded, or brought to its end, while another fills the cores. */
    private static final int TASKS_AT_ONCE = 2;

    private final RunStore store;
    private final RecentCache<String, ChunkSearch> searches = new RecentCache<>(1);
    private final Pipeline pipeline;
    private final ExecutorService threads = Executors.newFixedThreadPool(TASKS_AT_ONCE);
    private final AtomicInteger scored = new AtomicInteger();
    private final AtomicInteger slid = new AtomicInteger();

    TaskRunner(RunStore store, Pipeline pipeline) {
        this.store = store;
        this.pipeline = pipeline;
    }

    void join(Member member) {
        for (int i = 0; i < TASKS_AT_ONCE; i++) {
            member.spawn(Behaviors.<ConsumerController.Delivery<Protocol.Task>>setup(context -> {
                context.spawn(ConsumerController.create(Protocol.WORKERS), "controller")
                        .tell(new ConsumerController.Start<>(context.getSelf()));
                return Behaviors.receiveMessage(delivery -> {
                    if (!threads.isShutdown()) {
                        threads.execute(() -> {
                            try {
                                attempt(delivery.message());
                            } finally {
                                delivery.confirmTo().tell(ConsumerController.confirmed());
                            }
                        });
                    }
                    return Behaviors.same();
                });
            }));
        }
    }

    /** The coordinator does again whatever it does not find stored, and is the one to give a block up. */
    private void attempt(Protocol.Task task) {
        try {
            if (task instanceof Protocol.Score score) {
                Madgrav.scoreMissing(
                                store, store.analysis().plan().blocks().subList(score.from(), score.to()), pipeline)
                        .forEach(failure -> {
                            throw failure.cause();
                        });
                scored.incrementAndGet();
            } else if (task instanceof Protocol.Slide slide) {
                ChunkSearch search = searches.get(slide.scale(), scale -> SharedSearch.follow(store, scale, pipeline));
                pipeline.search(new ChunkJob(
                        search,
                        List.of(search.chunks().get(slide.chunk())),
                        new Shard(slide.part(), slide.parts()),
                        chunk -> {}));
                slid.incrementAndGet();
            }
            LOG.debug("done: {}", task);
        } catch (RuntimeException e) {
            LOG.warn("{} is left to the coordinator: {}", task, e.getMessage());
        }
    }

    int done() {
        return scored.get() + slid.get();
    }

    /** Waits for the tasks in hand, which use the pipeline. */
    @Override
    public void close() {
        threads.shutdown();
        try {
            if (threads.awaitTermination(1, TimeUnit.HOURS)) {
                LOG.info("this process did {} tasks of scoring and {} of sliding", scored, slid);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
