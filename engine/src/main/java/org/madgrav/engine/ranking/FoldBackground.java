package org.madgrav.engine.ranking;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * All that is needed to rank a pair as a fold did.
 *
 * @param lnLambda the fold's {@link Selection#coefficients}
 * @param exclusive without the windows around any candidate
 */
public record FoldBackground(JsonNode lnLambda, int slides, Background inclusive, Background exclusive) {}
