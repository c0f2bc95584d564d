package org.madgrav.engine.paper.training;

/**
 * A point on a learning curve.
 *
 * @param merit the epoch with the highest is kept
 */
record Epoch(float learningRate, float trainingLoss, float validationLoss, float merit) {}
