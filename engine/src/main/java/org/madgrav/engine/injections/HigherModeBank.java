package org.madgrav.engine.injections;

/** The ultramassive population with IMRPhenomXPHM. Each waveform is computed when it is drawn. */
final class HigherModeBank extends WaveformBank {
    @Override
    public String identity() {
        return Signals.HIGHER_MODES;
    }

    @Override
    String name() {
        return "injections.higher-modes";
    }

    @Override
    String description() {
        return "the built-in " + Signals.HIGHER_MODES;
    }

    @Override
    Signal draw(long seed, long index, Draws draws) {
        return Signals.drawWithHigherModes(draws);
    }
}
