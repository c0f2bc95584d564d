package org.madgrav.engine.paper.ranking;

import java.util.List;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.ranking.SpecialistScores;

/** The checks that go back to the strain. Each gives one result for each pair, in order. */
public interface StrainChecks {
    List<SpecialistScores> specialists(List<Coincidence> pairs);

    List<LocalScores> local(List<Coincidence> pairs);
}
