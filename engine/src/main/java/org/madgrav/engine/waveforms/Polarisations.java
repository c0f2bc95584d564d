package org.madgrav.engine.waveforms;

/** A wave's two polarisations, on one frequency grid. */
public record Polarisations(FrequencySeries plus, FrequencySeries cross) {
    Polarisations(double stepHz, double[] plus, double[] cross) {
        this(new FrequencySeries(stepHz, plus), new FrequencySeries(stepHz, cross));
    }

    /** Returns the strain F₊h₊ + F×h× in a detector, before any delay. */
    public FrequencySeries seenWith(Antenna.Response response) {
        double[] strain = new double[plus.values().length];
        for (int i = 0; i < strain.length; i++) {
            strain[i] = response.plus() * plus.values()[i] + response.cross() * cross.values()[i];
        }
        return new FrequencySeries(plus.stepHz(), strain);
    }
}
