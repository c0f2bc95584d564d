package org.madgrav.engine.conditioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.kernels.signal.RealFft;

/**
 * Fills holes, and widens each until the whitened strain at its edges looks like noise. That takes in the ringing of a
 * filter that ran over the hole, or what a gate left of a glitch. Serves one thread and one spectrum.
 */
public final class HoleFiller {
    /** The samples that replace those from {@code from} on. */
    public record Patch(int from, double[] samples) {}

    /**
     * What became of the holes.
     *
     * @param holes as widened
     * @param patches for every filled sample within 3 s of good strain
     * @param unsettled edges that are still loud, and that no window may reach
     */
    public record Filled(BitSet holes, List<Patch> patches, List<Integer> unsettled) {}

    private static final int RATE = Window.RATE_HZ;

    /** A loud edge moves out by these steps in turn, so by 1 s at most. */
    private static final int[] WIDENINGS = {RATE / 16, RATE / 16, RATE / 8, RATE / 4, RATE / 2};

    /** The strain around a hole that its widening and filling can depend on. */
    private static final int CONTEXT = Inpainter.REACH + RATE + RATE / 4;

    /** Room for strain to die away beyond the ends of the context. */
    private static final int MARGIN = 2 * RATE;

    /** An edge is judged by the loudest span of this length within twice as much of it, in each band. */
    private static final int JUDGED = RATE / 16;

    private static final int[] BAND_EDGES_HZ = {20, 64, 200, 480};

    /** The limit on a span's energy is this many times its mean in noise, and this many standard deviations more. */
    private static final double LEVEL_ALLOWED = 1.3;

    private static final double SIGMAS_ALLOWED = 7;

    /**
     * Ringing dies away from a hole, whereas an inspiral grows. So an edge that is under this many times the limit is
     * left alone if widening did not lower it.
     */
    private static final double MILD_EXCESS = 4;

    private final Inpainter inpainter;
    private final float[] asd;

    public HoleFiller(float[] asd) {
        this.asd = asd;
        inpainter = new Inpainter(asd);
    }

    /** Uses only the strain inside {@code known}, and does not change it. */
    public Filled fill(double[] strain, SampleRange known, BitSet holes) {
        Filled filled = new Filled(new BitSet(), new ArrayList<>(), new ArrayList<>());
        BitSet inside = holes.get(0, known.to());
        inside.clear(0, known.from());
        filled.holes.or(inside);
        BitSet near = new BitSet();
        for (SampleRange hole : SampleRange.runsOf(inside)) {
            for (int edge : new int[] {hole.from(), hole.to()}) {
                if (edge > known.from() && edge < known.to()) {
                    near.set(Math.max(known.from(), edge - CONTEXT), Math.min(known.to(), edge + CONTEXT));
                }
            }
        }
        SampleRange.runsOf(near).forEach(part -> fillPart(strain, part, filled));
        return filled;
    }

    private void fillPart(double[] strain, SampleRange part, Filled filled) {
        double[] ring = new double[2 * Integer.highestOneBit(part.length() + 2 * MARGIN - 1)];
        int shift = part.from() - MARGIN;
        BitSet unknown = new BitSet();
        unknown.set(0, ring.length);
        double sum = 0;
        for (int i = part.from(); i < part.to(); i++) {
            if (!filled.holes.get(i)) {
                unknown.clear(i - shift);
                sum += strain[i];
            }
        }
        double offset = sum / (ring.length - unknown.cardinality());
        Arrays.setAll(ring, i -> unknown.get(i) ? 0 : strain[i + shift] - offset);
        SampleRange inner = new SampleRange(MARGIN, MARGIN + part.length());
        settle(ring, unknown, inner).forEach(edge -> filled.unsettled.add(edge + shift));

        unknown.clear(0, inner.from());
        unknown.clear(inner.to(), ring.length);
        for (SampleRange hole : SampleRange.runsOf(unknown)) {
            filled.holes.set(hole.from() + shift, hole.to() + shift);
            double[] samples = Arrays.copyOfRange(ring, hole.from(), hole.to());
            Arrays.setAll(samples, i -> samples[i] + offset);
            filled.patches.add(new Patch(hole.from() + shift, samples));
        }
    }

    /** Fills and widens in turn, and returns the edges that stay loud. */
    private List<Integer> settle(double[] ring, BitSet unknown, SampleRange inner) {
        Map<Integer, Double> before = new HashMap<>();
        for (int round = 0; ; round++) {
            inpainter.fill(ring, unknown);
            List<Band> bands = bands(ring);
            List<Integer> loud = new ArrayList<>();
            Map<Integer, Double> moved = new HashMap<>();
            for (SampleRange good : SampleRange.runsOf(complement(unknown, ring.length))) {
                for (int edge : new int[] {good.from(), good.to()}) {
                    if (edge == inner.from() || edge == inner.to() || (round > 0 && !before.containsKey(edge))) {
                        continue;
                    }
                    double excess = bands.stream()
                            .mapToDouble(band -> band.excessAt(edge))
                            .max()
                            .orElseThrow();
                    if (excess <= 1 || (excess < MILD_EXCESS && excess > before.getOrDefault(edge, MILD_EXCESS))) {
                        continue;
                    }
                    loud.add(edge);
                    if (round < WIDENINGS.length) {
                        int step = Math.min(WIDENINGS[round], good.length());
                        int next = edge == good.from() ? edge + step : edge - step;
                        unknown.set(Math.min(edge, next), Math.max(edge, next));
                        moved.put(next, excess);
                    }
                }
            }
            if (moved.isEmpty()) {
                return loud;
            }
            before = moved;
        }
    }

    private static BitSet complement(BitSet bits, int length) {
        BitSet others = (BitSet) bits.clone();
        others.flip(0, length);
        return others;
    }

    /** Whitened strain in one band, in units of its standard deviation in noise. */
    private record Band(double[] whitened, int widthHz) {
        /** The energy of the loudest span near a sample, over its limit. */
        double excessAt(int edge) {
            double freedom = 2.0 * widthHz * JUDGED / RATE;
            double most = 0;
            for (int from = edge - 2 * JUDGED; from <= edge + JUDGED; from += JUDGED / 4) {
                double sum = 0;
                for (int i = from; i < from + JUDGED; i++) {
                    sum += whitened[i] * whitened[i];
                }
                most = Math.max(most, sum * freedom / JUDGED);
            }
            return most / (LEVEL_ALLOWED * freedom + SIGMAS_ALLOWED * Math.sqrt(2 * freedom));
        }
    }

    private List<Band> bands(double[] ring) {
        RealFft fft = new RealFft(ring.length);
        double[] spectrum = ring.clone();
        fft.forward(spectrum);
        double[] response = inpainter.response(ring.length);
        int perHz = ring.length / RATE;
        List<Band> bands = new ArrayList<>();
        for (int b = 1; b < BAND_EDGES_HZ.length; b++) {
            double[] whitened = new double[ring.length];
            double variance = 0;
            for (int k = BAND_EDGES_HZ[b - 1] * perHz; k < BAND_EDGES_HZ[b] * perHz; k++) {
                whitened[2 * k] = spectrum[2 * k] * response[k];
                whitened[2 * k + 1] = spectrum[2 * k + 1] * response[k];
                double density = response[k] * asd[k * Window.SECONDS / perHz];
                variance += density * density / perHz;
            }
            fft.inverse(whitened);
            double unit = Math.sqrt(variance);
            Arrays.setAll(whitened, i -> whitened[i] / unit);
            bands.add(new Band(whitened, BAND_EDGES_HZ[b] - BAND_EDGES_HZ[b - 1]));
        }
        return bands;
    }
}
