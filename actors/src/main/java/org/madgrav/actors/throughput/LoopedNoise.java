package org.madgrav.actors.throughput;

import java.util.List;
import java.util.Optional;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.simulation.Simulation;
import org.madgrav.engine.simulation.SimulationSettings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.StrainSource;

/** One block of simulated noise, held in memory and repeated, so that a benchmark pays for neither disk nor simulator. */
public final class LoopedNoise {
    private final int blockSeconds;
    private final double[] h1;
    private final double[] l1;

    public LoopedNoise(int blockSeconds) {
        this.blockSeconds = blockSeconds;
        SimulationSettings settings = SimulationSettings.of(1, blockSeconds);
        Simulation simulation = new Simulation(settings);
        h1 = new double[blockSeconds * Window.RATE_HZ];
        l1 = new double[h1.length];
        simulation.strain(Detector.H1).read(settings.span(), h1);
        simulation.strain(Detector.L1).read(settings.span(), l1);
    }

    /** Data that gives so many pairs of windows. */
    public Observation observation(long pairs) {
        Segment whole = new Segment(0, pairs + Window.SECONDS - 1);
        Plan plan = Plan.of(List.of(whole), Window.SECONDS, blockSeconds, Plan.Grid.SEGMENT);
        return new Observation(loop(h1, whole), loop(l1, whole), plan, Optional.empty(), Optional.empty());
    }

    /** Every block gets the same samples. A loop that ran on through blocks would put a jump inside them. */
    private static StrainSource loop(double[] samples, Segment whole) {
        return StrainSource.of(
                List.of(whole),
                (span, into) -> System.arraycopy(samples, 0, into, 0, (int) span.seconds() * Window.RATE_HZ));
    }
}
