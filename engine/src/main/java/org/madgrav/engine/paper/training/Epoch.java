package org.madgrav.engine.paper.training;

/** A point on a learning curve. The epoch with the highest merit is kept. */
record Epoch(float learningRate, float trainingLoss, float validationLoss, float merit) {
    float[] row() {
        return new float[] {learningRate, trainingLoss, validationLoss, merit};
    }
}
