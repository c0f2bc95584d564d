package org.madgrav.engine.coherent.chirplets;

/** What is known of an event as soon as it is fitted: its wavelet, and the energy in both detectors. */
public record Outline(Chirplet chirplet, Shape shape, float energy) {}
