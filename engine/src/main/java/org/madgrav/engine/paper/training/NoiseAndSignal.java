package org.madgrav.engine.paper.training;

/** One detector's window without and with an injection, whose SNR in this detector is {@code snr}. */
record NoiseAndSignal(Example noise, Example signal, float snr) {}
