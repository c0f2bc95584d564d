package org.madgrav.engine.paper.training;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.injections.InjectionParameters;
import org.madgrav.engine.injections.Population;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.strain.Detector;

/**
 * One block's examples, little-endian: the version and the counts of events, H1 glitches and L1 glitches; each event's
 * population, total mass and two SNRs; then for each detector, noise and signal for every event, and its glitches.
 */
final class ExampleFile {
    static final int VERSION = 1;
    private static final int ROW_BYTES = 16;
    private static final int MOST_WINDOWS = 1 << 16;

    private final ByteBuffer bytes;

    /** Makes an empty file, to be filled by {@link #add} in the order given above. */
    ExampleFile(List<InjectionParameters> injections, int glitchesH1, int glitchesL1) {
        int events = injections.size();
        bytes = ByteBuffer.allocate(ROW_BYTES * (1 + events) + Example.BYTES * (4 * events + glitchesH1 + glitchesL1))
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(VERSION).putInt(events).putInt(glitchesH1).putInt(glitchesL1);
        for (InjectionParameters injection : injections) {
            bytes.putInt(Population.MERGERS.indexOf(injection.population()))
                    .putFloat((float) injection.merger().orElseThrow().totalMass())
                    .putFloat((float) injection.snrH1())
                    .putFloat((float) injection.snrL1());
        }
    }

    void add(float[] tile, double[] whitened) {
        Example.put(tile, whitened, bytes);
    }

    void write(Path file) {
        AtomicFiles.write(file, bytes.array());
    }

    static Examples index(Path file) {
        ByteBuffer head = Example.read(file, 0, ROW_BYTES);
        int version = head.getInt();
        int count = head.getInt();
        int[] glitchCounts = {head.getInt(), head.getInt()};
        if (version != VERSION
                || Integer.compareUnsigned(count | glitchCounts[0] | glitchCounts[1], MOST_WINDOWS) >= 0) {
            throw damaged(file);
        }
        long firstH1 = ROW_BYTES * (1L + count);
        long firstL1 = firstH1 + Example.BYTES * (2L * count + glitchCounts[0]);
        ByteBuffer rows = Example.read(file, ROW_BYTES, ROW_BYTES * count);
        List<InjectedEvent> events = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int population = rows.getInt();
            if (population < 0 || population >= Population.MERGERS.size()) {
                throw damaged(file);
            }
            float totalMass = rows.getFloat();
            NoiseAndSignal h1 = windows(file, firstH1 + 2L * i * Example.BYTES, Detector.H1, rows.getFloat());
            NoiseAndSignal l1 = windows(file, firstL1 + 2L * i * Example.BYTES, Detector.L1, rows.getFloat());
            events.add(new InjectedEvent(h1, l1, Population.MERGERS.get(population), totalMass));
        }
        List<Example> glitches = new ArrayList<>();
        for (Detector detector : Detector.values()) {
            long first = detector.pick(firstH1, firstL1) + 2L * count * Example.BYTES;
            for (long i = 0; i < glitchCounts[detector.pick(0, 1)]; i++) {
                glitches.add(new Example(file, first + i * Example.BYTES, detector));
            }
        }
        return new Examples(events, glitches);
    }

    /** The refusal of a file that training can make again. */
    static BadInputException damaged(Path file) {
        return new BadInputException(file, "is damaged; delete it, and it will be made again");
    }

    private static NoiseAndSignal windows(Path file, long position, Detector detector, float snr) {
        return new NoiseAndSignal(
                new Example(file, position, detector), new Example(file, position + Example.BYTES, detector), snr);
    }
}
