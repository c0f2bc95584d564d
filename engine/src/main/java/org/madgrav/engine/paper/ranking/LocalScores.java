package org.madgrav.engine.paper.ranking;

import org.madgrav.engine.ranking.SpecialistScores;

/** A pair's scores when each window is whitened with the ASD around it. */
public record LocalScores(float sigmaNet, SpecialistScores specialists) {}
