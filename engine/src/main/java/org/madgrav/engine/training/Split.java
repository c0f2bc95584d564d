package org.madgrav.engine.training;

import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;

/** The three parts of the noise. They share no sample. */
public enum Split {
    TRAINING,
    /** Chooses epochs, and sets σ's mean and standard deviation. */
    VALIDATION,
    /** Searched with the finished networks, to fit lnΛ and derive the cuts. */
    CALIBRATION;

    /** The most blocks that the settings allow this part. */
    int blocks(Settings settings) {
        return settings.integer("training.blocks." + Spelling.of(this), 1, 100_000);
    }
}
