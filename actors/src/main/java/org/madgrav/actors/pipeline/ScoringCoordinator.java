package org.madgrav.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.actors.Progress;
import org.madgrav.engine.scoring.Accelerator;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Step;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives blocks through readers and stages. There are only so many readers and batches, and nothing is read or filled
 * until one comes back, so memory does not depend on the amount of data. A block in which anything failed is redone whole.
 */
final class ScoringCoordinator {
    sealed interface Event permits Loaded, Unread, Ticket, Delivered, Undelivered {}

    record Loaded(int slot, BlockReader.Loaded block) implements Event {}

    record Unread(int slot, RuntimeException cause) implements Event {}

    record Delivered(int slot) implements Event {}

    record Undelivered(int slot, RuntimeException cause) implements Event {}

    /** A reader, and the state of the block that it holds. */
    private static final class Slot {
        final ActorRef<SegmentReader.Order> reader;
        int block;
        int attempt;
        int windowsSent;
        int ticketsOut;

        /** Of this block, in this attempt and in the best one so far; the bar never runs backward. */
        int windowsBack;

        int windowsShown;
        BlockReader.@Nullable Loaded loaded;

        @Nullable
        RuntimeException failure;

        Slot(ActorRef<SegmentReader.Order> reader) {
            this.reader = reader;
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(ScoringCoordinator.class);

    private final ScoringJob job;
    private final Progress.Task progress;
    private final CompletableFuture<List<FailedBlock>> outcome;
    private final List<Slot> slots = new ArrayList<>();
    private final Deque<Ticket> free = new ArrayDeque<>();
    private final Deque<Integer> feeding = new ArrayDeque<>();
    private final Map<Integer, FailedBlock> failed = new TreeMap<>();
    private final Consumer<Ticket> firstStage;
    private int nextBlock;
    private int slotsBusy;
    private @Nullable RuntimeException fatal;

    /** Completes {@code outcome} with the blocks that were given up. The job must have at least one block. */
    static Behavior<Event> create(
            ScoringJob job,
            int threads,
            StageTimings timings,
            Progress.Task progress,
            CompletableFuture<List<FailedBlock>> outcome) {
        return Behaviors.setup(context -> Behaviors.receiveMessage(
                new ScoringCoordinator(context, job, threads, timings, progress, outcome)::onEvent));
    }

    private ScoringCoordinator(
            ActorContext<Event> context,
            ScoringJob job,
            int threads,
            StageTimings timings,
            Progress.Task progress,
            CompletableFuture<List<FailedBlock>> outcome) {
        this.job = job;
        this.progress = progress;
        this.outcome = outcome;
        // Each GPU has its batches under way, and one more waiting.
        int gpuTickets = (Accelerator.DEPTH + 1)
                * job.steps().stream().mapToInt(Step::batchesPerRound).sum();
        int tickets = threads + 2 + gpuTickets;
        Stream.generate(job.batches()).limit(tickets).map(Ticket::new).forEach(free::add);
        Consumer<Ticket> next = context.getSelf()::tell;
        for (int i = job.steps().size() - 1; i >= 0; i--) {
            next = new Stage(job.steps().get(i), tickets, threads, next, context, timings)::submit;
        }
        firstStage = next;
        for (int i = 0; i < Math.min(job.blocks().size(), 2 + threads / 4 + gpuTickets / 16); i++) {
            slots.add(new Slot(context.spawn(
                    SegmentReader.create(job, i, context.getSelf(), timings), "reader-" + i, Supervision.COMPUTE)));
            slotsBusy++;
            takeNextBlock(slots.get(i));
        }
    }

    private Behavior<Event> onEvent(Event event) {
        if (event instanceof Ticket ticket) {
            onReturned(ticket);
        } else if (event instanceof Loaded loaded) {
            slots.get(loaded.slot).loaded = loaded.block;
            feeding.add(loaded.slot);
            settle(loaded.slot);
        } else if (event instanceof Unread unread) {
            retry(slots.get(unread.slot), unread.cause);
        } else if (event instanceof Delivered delivered) {
            takeNextBlock(slots.get(delivered.slot));
        } else if (event instanceof Undelivered undelivered) {
            fatal = undelivered.cause;
            takeNextBlock(slots.get(undelivered.slot));
        }
        feed();
        if (slotsBusy > 0) {
            return Behaviors.same();
        }
        if (fatal == null) {
            outcome.complete(List.copyOf(failed.values()));
        } else {
            outcome.completeExceptionally(fatal);
        }
        return Behaviors.stopped();
    }

    private void feed() {
        while (!free.isEmpty() && !feeding.isEmpty()) {
            Slot slot = slots.get(feeding.getFirst());
            Ticket ticket = free.removeLast();
            ticket.slot = feeding.getFirst();
            ticket.firstWindow = slot.windowsSent;
            ticket.failure = null;
            Objects.requireNonNull(slot.loaded).fill(ticket.batch, slot.windowsSent);
            slot.windowsSent += ticket.batch.size();
            slot.ticketsOut++;
            settle(ticket.slot);
            firstStage.accept(ticket);
        }
    }

    private void onReturned(Ticket ticket) {
        Slot slot = slots.get(ticket.slot);
        if (ticket.failure == null) {
            Objects.requireNonNull(slot.loaded).scores().take(ticket.batch, ticket.firstWindow);
            slot.windowsBack += ticket.batch.size();
            show(slot, slot.windowsBack);
        } else {
            slot.failure = ticket.failure;
        }
        slot.ticketsOut--;
        free.add(ticket);
        settle(ticket.slot);
    }

    /** Stops feeding a block that is all sent or has failed, and moves it on once its batches are back. */
    private void settle(Integer index) {
        Slot slot = slots.get(index);
        BlockScores scores = Objects.requireNonNull(slot.loaded).scores();
        if (slot.failure == null && slot.windowsSent < scores.gps().length) {
            return;
        }
        feeding.remove(index);
        if (slot.ticketsOut == 0 && slot.failure != null) {
            retry(slot, slot.failure);
        } else if (slot.ticketsOut == 0) {
            show(slot, scores.block().windows());
            slot.reader.tell(new SegmentReader.Deliver(scores));
        }
    }

    private void show(Slot slot, int windows) {
        progress.advance(Math.max(0, windows - slot.windowsShown));
        slot.windowsShown = Math.max(slot.windowsShown, windows);
    }

    private void retry(Slot slot, RuntimeException cause) {
        Block block = job.blocks().get(slot.block);
        LOG.debug(
                "attempt {} at the block from GPS {} failed",
                slot.attempt,
                block.span().start(),
                cause);
        if (slot.attempt < Supervision.ATTEMPTS) {
            read(slot);
            return;
        }
        FailedBlock failure = new FailedBlock(block, cause);
        failed.put(slot.block, failure);
        job.onFailure().accept(failure);
        show(slot, block.windows());
        takeNextBlock(slot);
    }

    private void takeNextBlock(Slot slot) {
        if (fatal != null || nextBlock == job.blocks().size()) {
            slotsBusy--;
            return;
        }
        slot.block = nextBlock++;
        slot.attempt = 0;
        slot.windowsShown = 0;
        read(slot);
    }

    private void read(Slot slot) {
        slot.attempt++;
        slot.windowsSent = 0;
        slot.windowsBack = 0;
        slot.loaded = null;
        slot.failure = null;
        slot.reader.tell(new SegmentReader.Read(job.blocks().get(slot.block)));
    }
}
