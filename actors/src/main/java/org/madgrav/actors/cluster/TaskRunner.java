package org.madgrav.actors.cluster;

import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.javadsl.Behaviors;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.actors.pipeline.ScoringJob;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.search.SharedSearch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pulls tasks and does them on this process's pipeline. A task is confirmed only once it has been tried. */
final class TaskRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskRunner.class);
    /** One block is read while another is scored. */
    private static final int TASKS_AT_ONCE = 2;

    private final SharedSearch search;
    private final Pipeline pipeline;
    private final ExecutorService threads = Executors.newFixedThreadPool(TASKS_AT_ONCE);
    private final AtomicInteger scored = new AtomicInteger();
    private final AtomicInteger slid = new AtomicInteger();

    TaskRunner(SharedSearch search, Pipeline pipeline) {
        this.search = search;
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
                Block block = search.source().observation().plan().blocks().get(score.block());
                List<FailedBlock> failures = pipeline.score(ScoringJob.into(search.source(), List.of(block)));
                if (!failures.isEmpty()) {
                    throw failures.get(0).cause();
                }
                scored.incrementAndGet();
            } else if (task instanceof Protocol.Slide slide) {
                search.slide(slide.order(), slide.batch());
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
                LOG.info("this process did {} blocks of strain and {} batches of slides", scored, slid);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
