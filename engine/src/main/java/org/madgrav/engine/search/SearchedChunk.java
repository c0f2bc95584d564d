package org.madgrav.engine.search;

import java.util.List;
import org.madgrav.engine.followup.LoudTransient;
import org.madgrav.engine.ranking.SlidFold;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.scoring.FailedBlock;
import org.madgrav.engine.scoring.Repair;
import org.madgrav.engine.scoring.Skipped;
import org.madgrav.engine.strain.Segment;

/**
 * All that the ranking of a run needs of one chunk.
 *
 * @param slid for each fold
 * @param windows the seconds that its windows stand for
 * @param skipped what screening took out
 * @param transients one for each loud window
 * @param loudnessH1 with {@code loudnessL1}, of an even sample of its windows
 */
public record SearchedChunk(
        List<ZeroLagTrigger> triggers,
        List<SlidFold> slid,
        List<Segment> windows,
        List<Skipped> skipped,
        List<Repair> repairs,
        List<LoudTransient> transients,
        List<FailedBlock> failures,
        double[] loudnessH1,
        double[] loudnessL1) {}
