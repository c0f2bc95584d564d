package org.madgrav.engine.scoring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Checksums;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.RecentCache;
import org.slf4j.LoggerFactory;

/**
 * A folder with one file for each scored block, written atomically.
 *
 * <p>A file is little-endian: the magic number, format version, window count and payload length (int32); both ASDs;
 * the windows' GPS times; each detector's {@link DetectorScores}; the skipped spans; any {@link Repair}s; and a
 * CRC-32C of all that.
 */
public record ScoreStore(Path folder, WindowLayout layout) {
    private static final int MAGIC = 0x4253474d;
    private static final int FORMAT_VERSION = 1;
    private static final int HEADER_BYTES = 16;
    private static final int ASD_BYTES = Window.BINS * Float.BYTES;

    private Path file(Block block) {
        // Subfolders of 12 days keep a run of months from putting every file in one.
        Segment span = block.span();
        return folder.resolve(Long.toString(span.start() >> 20))
                .resolve(span.start() + "-" + span.seconds() + ".block");
    }

    public void write(BlockScores scores) {
        int windows = scores.gps().length;

        int textBytes = scores.skipped().stream()
                .mapToInt(skipped -> 20 + 3 * skipped.reason().length())
                .sum();
        ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES
                        + 2 * ASD_BYTES
                        + windows * (Long.BYTES + 2 * layout.bytes())
                        + textBytes
                        + Repair.BYTES * scores.repairs().size()
                        + 8)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putInt(FORMAT_VERSION).putInt(windows).putInt(layout.payloadLength());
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
        Checksums.append(out, 0);
        AtomicFiles.write(file(scores.block()), Arrays.copyOf(out.array(), out.position()));
    }

    /** Empty if the block is missing or damaged, so that it will be scored again. */
    public Optional<BlockScores> find(Block block) {
        Path file = file(block);
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        ByteBuffer in;
        try {
            in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        if (in.limit() < HEADER_BYTES || !Checksums.isIntact(in) || in.getInt() != MAGIC) {
            LoggerFactory.getLogger(ScoreStore.class).warn("{}: the stored scores are damaged", file);
            return Optional.empty();
        }
        if (in.getInt() != FORMAT_VERSION) {
            throw new BadInputException(file, "was written by a newer madgrav");
        }
        List<Skipped> skipped = new ArrayList<>();
        BlockScores scores = BlockScores.blank(
                block, new long[in.getInt()], new float[Window.BINS], new float[Window.BINS], layout, skipped);
        in.position(HEADER_BYTES).asFloatBuffer().get(scores.asdH1()).get(scores.asdL1());
        in.position(HEADER_BYTES + 2 * ASD_BYTES);
        Arrays.setAll(scores.gps(), window -> in.getLong());
        scores.h1().read(in);
        scores.l1().read(in);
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
        return find(block)
                .orElseThrow(() -> new BadInputException(
                        file(block), "is missing or damaged; run the search again to restore it"));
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
