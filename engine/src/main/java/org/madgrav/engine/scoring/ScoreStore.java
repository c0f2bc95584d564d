package org.madgrav.engine.scoring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.commons.io.IOUtils;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Checksums;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.work.Pool;
import org.madgrav.engine.work.RecentCache;
import org.slf4j.LoggerFactory;

/**
 * A folder with one file for each scored block, written atomically.
 *
 * <p>A file is little-endian: the magic number, format version, window count and payload length (int32); both ASDs; the
 * windows' GPS times; each detector's {@link DetectorScores}; the skipped spans; any {@link Repair}s; and a CRC-32C of
 * all that. The payload length is 0 once the payloads have been dropped.
 *
 * @param inputKeys gives the end of a block's name, which must cover whatever of its strain the folder's name does not
 */
public record ScoreStore(Path folder, WindowLayout layout, Function<Block, String> inputKeys) {
    private static final int MAGIC = 0x4253474d;
    private static final int FORMAT_VERSION = 1;
    private static final int HEADER_BYTES = 16;
    private static final int ASD_BYTES = Window.BINS * Float.BYTES;

    /** Files are read through these, since a fresh array for each would keep the collector busy. */
    private static final Pool<ByteBuffer[]> BUFFERS = new Pool<>(() -> new ByteBuffer[] {ByteBuffer.allocateDirect(0)});

    public ScoreStore(Path folder, WindowLayout layout) {
        this(folder, layout, block -> "");
    }

    /** Names the block's span and strain. */
    public String name(Block block) {
        return block.span().start() + "-" + block.span().seconds() + inputKeys.apply(block);
    }

    private Path file(Block block) {
        // Subfolders of 12 days keep a run of months from putting every file in one.
        return folder.resolve(Long.toString(block.span().start() >> 20)).resolve(name(block) + ".block");
    }

    public void write(BlockScores scores) {
        int windows = scores.gps().length;
        int payloadLength = scores.h1().payloads().length / Math.max(1, windows);
        int textBytes = scores.skipped().stream()
                .mapToInt(skipped -> 20 + 3 * skipped.reason().length())
                .sum();
        ByteBuffer out = ByteBuffer.allocate(
                        Math.toIntExact(bytes(1, windows, new WindowLayout(layout.summaryWords(), payloadLength))
                                + textBytes
                                + (long) Repair.BYTES * scores.repairs().size()))
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putInt(FORMAT_VERSION).putInt(windows).putInt(payloadLength);
        out.asFloatBuffer().put(scores.asdH1()).put(scores.asdL1());
        out.position(HEADER_BYTES + 2 * ASD_BYTES);
        Arrays.stream(scores.gps()).forEach(out::putLong);
        scores.h1().write(out);
        scores.l1().write(out);
        out.putInt(scores.skipped().size());
        for (Skipped skipped : scores.skipped()) {
            byte[] reason = skipped.reason().getBytes(StandardCharsets.UTF_8);
            out.putLong(skipped.start())
                    .putLong(skipped.end())
                    .putInt(reason.length)
                    .put(reason);
        }
        scores.repairs().forEach(repair -> repair.write(out));
        AtomicFiles.writeChecksummed(file(scores.block()), out);
    }

    /** The size of some blocks in which nothing was skipped. */
    public static long bytes(long blocks, long windows, WindowLayout layout) {
        return blocks * (HEADER_BYTES + 2 * ASD_BYTES + 2 * Integer.BYTES)
                + windows * (Long.BYTES + 2L * layout.bytes());
    }

    /** Whether these scores came with all their payloads. */
    public boolean isWhole(BlockScores scores) {
        return scores.h1().payloads().length == scores.gps().length * layout.payloadLength();
    }

    /** With its payloads, unless they were dropped. Empty if the block is missing or damaged, so that it will be scored again. */
    public Optional<BlockScores> find(Block block) {
        short[][] payloads = new short[2][0];
        return find(block, (detector, stored) -> {
                    payloads[detector.pick(0, 1)] = new short[stored.remaining()];
                    stored.get(payloads[detector.pick(0, 1)]);
                })
                .map(scores -> scores.withPayloads(payloads[0], payloads[1]));
    }

    /** Without its payloads, which are shown to {@code payloads} instead. */
    public Optional<BlockScores> find(Block block, BiConsumer<Detector, ShortBuffer> payloads) {
        Path file = file(block);
        return BUFFERS.with(buffer -> {
            try (FileChannel in = FileChannel.open(file)) {
                int size = (int) Math.min(in.size(), 1 << 28);
                buffer[0] = buffer[0].capacity() < size ? ByteBuffer.allocateDirect(size + size / 8) : buffer[0];
                ByteBuffer bytes = buffer[0].clear().limit(size).order(ByteOrder.LITTLE_ENDIAN);
                IOUtils.read(in, bytes);
                return parse(block, file, bytes.flip(), payloads);
            } catch (NoSuchFileException absent) {
                return Optional.empty();
            } catch (IOException e) {
                throw InputFiles.unreadable(file, e);
            }
        });
    }

    private Optional<BlockScores> parse(
            Block block, Path file, ByteBuffer in, BiConsumer<Detector, ShortBuffer> payloads) {
        if (in.limit() < HEADER_BYTES || !Checksums.isIntact(in) || in.getInt() != MAGIC) {
            LoggerFactory.getLogger(ScoreStore.class).warn("{}: the stored scores are damaged", file);
            return Optional.empty();
        }
        if (in.getInt() != FORMAT_VERSION) {
            throw new BadInputException(file, "was written by a newer madgrav");
        }
        List<Skipped> skipped = new ArrayList<>();
        BlockScores scores = BlockScores.blank(
                block,
                new long[in.getInt()],
                new float[Window.BINS],
                new float[Window.BINS],
                new WindowLayout(layout.summaryWords(), 0),
                skipped);
        int payloadBytes = Short.BYTES * scores.gps().length * in.getInt();
        in.asFloatBuffer().get(scores.asdH1()).get(scores.asdL1());
        in.position(HEADER_BYTES + 2 * ASD_BYTES);
        Arrays.setAll(scores.gps(), window -> in.getLong());
        for (Detector detector : Detector.values()) {
            scores.of(detector).read(in);
            payloads.accept(detector, in.asShortBuffer().limit(payloadBytes / Short.BYTES));
            in.position(in.position() + payloadBytes);
        }
        for (int left = in.getInt(); left > 0; left--) {
            long from = in.getLong();
            long to = in.getLong();
            byte[] reason = new byte[in.getInt()];
            in.get(reason);
            skipped.add(new Skipped(from, to, new String(reason, StandardCharsets.UTF_8)));
        }
        List<Repair> repairs = new ArrayList<>();
        while (in.remaining() >= Repair.BYTES) {
            repairs.add(Repair.read(in));
        }
        return Optional.of(scores.with(repairs));
    }

    public BlockScores read(Block block) {
        return find(block).orElseThrow(() -> lost(block));
    }

    /** A block's times, loudness and summary words. */
    public BlockScores summaries(Block block, BiConsumer<Detector, ShortBuffer> payloads) {
        return find(block, payloads).orElseThrow(() -> lost(block)).summaries();
    }

    public BlockScores summaries(Block block) {
        return summaries(block, (detector, unused) -> {});
    }

    private BadInputException lost(Block block) {
        return new BadInputException(file(block), "is missing or damaged; run the search again to restore it");
    }

    /** Frees the disk of a block's payloads. Its spectra and summaries stay. */
    public void dropPayloads(Block block) {
        boolean[] any = {false};
        find(block, (detector, stored) -> any[0] |= stored.hasRemaining())
                .filter(scores -> any[0])
                .ifPresent(this::write);
    }

    /** For one thread. It keeps the last few blocks that it read. */
    public StoredWindows newWindows(Plan plan) {
        RecentCache<Block, BlockScores> blocks = new RecentCache<>(8);
        return (detector, gps) -> blocks.get(plan.blockAt(gps), this::read).find(detector, gps);
    }

    /** The spectrum that whitened a block, without reading the rest. */
    public float[] asd(Block block, Detector detector) {
        try (InputStream in = Files.newInputStream(file(block))) {
            in.skipNBytes(HEADER_BYTES + detector.pick(0, ASD_BYTES));
            float[] asd = new float[Window.BINS];
            ByteBuffer.wrap(in.readNBytes(ASD_BYTES))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(asd);
            return asd;
        } catch (IOException e) {
            throw InputFiles.unreadable(file(block), e);
        }
    }
}
