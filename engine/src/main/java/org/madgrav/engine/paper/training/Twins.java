package org.madgrav.engine.paper.training;

/**
 * One detector's window without and with an injection.
 *
 * @param snr the injection's in this detector
 */
public record Twins(Example noise, Example signal, float snr) {}
