package org.madgrav.engine.ranking;

import org.jspecify.annotations.Nullable;
import org.madgrav.engine.paper.ranking.LnLambda;

/**
 * All that is needed to rank a pair as a fold did.
 *
 * @param lnLambda null where σ_net ranks, and in the coherent profile
 * @param exclusive without the windows around any candidate
 */
public record FoldBackground(@Nullable LnLambda lnLambda, int slides, Background inclusive, Background exclusive) {}
