package org.madgrav.engine.training;

/** The three parts of the noise. They share no sample. */
public enum Split {
    TRAINING,
    /** Chooses epochs, and sets σ's mean and spread. */
    VALIDATION,
    /** Searched with the finished networks, to fit lnΛ and derive the cuts. */
    CALIBRATION
}
