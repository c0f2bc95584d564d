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
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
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
    sealed interface Event permits More, Loaded, Unread, Ticket, Delivered, Undelivered {}

    record More(List<Block> blocks) implements Event {}

    record Loaded(int slot, BlockReader.Loaded block) implements Event {}

    record Unread(int slot, RuntimeException cause) implements Event {}

    record Delivered(int slot) implements Event {}

    record Undelivered(int slot, RuntimeException cause) implements Event {}

    /** A reader, and the state of the block that it holds. */
    private static final class Slot {
        final ActorRef<SegmentReader.Order> reader;

        @Nullable
        Block block;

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

    private final ActorContext<Event> context;
    private final ScoringJob job;
    private final StageHost host;
    private final Progress.Task progress;
    private final Optional<CompletableFuture<List<FailedBlock>>> outcome;
    private final Consumer<RuntimeException> onFatal;
    private final Deque<Block> waiting = new ArrayDeque<>();
    private final Deque<Slot> idle = new ArrayDeque<>();
    private final int mostSlots;
    private final List<Slot> slots = new ArrayList<>();
    private final Deque<Ticket> free = new ArrayDeque<>();
    private final Deque<Integer> feeding = new ArrayDeque<>();
    private final Map<Long, FailedBlock> failed = new TreeMap<>();
    private final Consumer<Ticket> firstStage;

    /** Batches are made as they are first needed. */
    private int ticketsLeft;

    private @Nullable RuntimeException fatal;

    /** Completes {@code outcome} with the blocks that were given up. The job must have at least one block. */
    static Behavior<Event> create(
            ScoringJob job, StageHost host, Progress.Task progress, CompletableFuture<List<FailedBlock>> outcome) {
        return Behaviors.setup(context -> Behaviors.receiveMessage(new ScoringCoordinator(
                context, job, host, progress, Optional.of(outcome), outcome::completeExceptionally)::onEvent));
    }

    /** One that takes {@link More} blocks for as long as its parent lives. */
    static Behavior<Event> endless(
            ScoringJob job, StageHost host, Progress.Task progress, Consumer<RuntimeException> onFatal) {
        return Behaviors.setup(context -> Behaviors.receiveMessage(
                new ScoringCoordinator(context, job, host, progress, Optional.empty(), onFatal)::onEvent));
    }

    private ScoringCoordinator(
            ActorContext<Event> context,
            ScoringJob job,
            StageHost host,
            Progress.Task progress,
            Optional<CompletableFuture<List<FailedBlock>>> outcome,
            Consumer<RuntimeException> onFatal) {
        this.context = context;
        this.job = job;
        this.host = host;
        this.progress = progress;
        this.outcome = outcome;
        this.onFatal = onFatal;
        // Each GPU has its batches under way, and one more waiting.
        int gpuTickets = (Accelerator.DEPTH + 1)
                * job.steps().stream().mapToInt(Step::batchesPerRound).sum();
        ticketsLeft = host.threads() + 2 + gpuTickets;
        // Reading can be most of the work, as with 16 kHz frames, so there may be a reader for every thread.
        mostSlots = host.threads() + 1 + gpuTickets / 16;
        Consumer<Ticket> next = context.getSelf()::tell;
        for (int i = job.steps().size() - 1; i >= 0; i--) {
            next = new Stage(job.steps().get(i), ticketsLeft, next, context, host)::submit;
        }
        firstStage = next;
        add(job.blocks());
    }

    private void add(List<Block> blocks) {
        waiting.addAll(blocks);
        while (!waiting.isEmpty() && (!idle.isEmpty() || slots.size() < mostSlots) && fatal == null) {
            if (idle.isEmpty()) {
                slots.add(new Slot(host.spawn(
                        context,
                        SegmentReader.create(job, slots.size(), context.getSelf(), host.timings()),
                        "reader-" + slots.size(),
                        Supervision.COMPUTE)));
                idle.add(slots.get(slots.size() - 1));
            }
            takeNextBlock(idle.removeLast());
        }
    }

    private Behavior<Event> onEvent(Event event) {
        if (event instanceof Ticket ticket) {
            onReturned(ticket);
        } else if (event instanceof More more) {
            add(more.blocks);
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
        if (idle.size() < slots.size() || (outcome.isEmpty() && fatal == null)) {
            return Behaviors.same();
        }
        if (fatal == null) {
            outcome.orElseThrow().complete(List.copyOf(failed.values()));
        } else {
            onFatal.accept(fatal);
        }
        return outcome.isPresent() ? Behaviors.stopped() : Behaviors.ignore();
    }

    private void feed() {
        while ((!free.isEmpty() || ticketsLeft > 0) && !feeding.isEmpty()) {
            if (free.isEmpty()) {
                ticketsLeft--;
                free.add(new Ticket(job.batches().get()));
            }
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
        Block block = Objects.requireNonNull(slot.block);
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
        failed.put(block.firstGps(), failure);
        job.onFailure().accept(failure);
        show(slot, block.windows());
        takeNextBlock(slot);
    }

    private void takeNextBlock(Slot slot) {
        slot.loaded = null;
        if (fatal != null || waiting.isEmpty()) {
            idle.add(slot);
            return;
        }
        slot.block = waiting.removeFirst();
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
        SegmentReader.Read order = new SegmentReader.Read(Objects.requireNonNull(slot.block));
        if (slot.attempt == 1) {
            slot.reader.tell(order);
        } else {
            context.scheduleOnce(Supervision.waitAfter(slot.attempt - 1), slot.reader, order);
        }
    }
}
