package org.madgrav.engine.sensitivity;

import java.util.ArrayList;
import java.util.List;
import org.madgrav.engine.injections.Merger;

/**
 * An injected merger as a member of a population that is uniform in comoving volume and source time.
 *
 * @param volumeMpc3 the volume that it stands for, (dV/d ln D)·Δ ln ρ/n. Here V = ∫dV_c/(1 + z), D is its luminosity
 *     distance, and n injections share its SNR cell of width Δ ln ρ.
 */
record Placed(Outcome outcome, double detectorMass, double redshift, int snrCell, double volumeMpc3) {
    double sourceMass() {
        return detectorMass / (1 + redshift);
    }

    /** The mergers among the outcomes. */
    static List<Placed> all(Campaign campaign, List<Outcome> outcomes, Cosmology cosmology) {
        Bins cells = campaign.snrCells();
        List<Outcome> mergers = outcomes.stream()
                .filter(outcome -> outcome.merger().isPresent())
                .toList();
        int[] counts = new int[cells.count()];
        mergers.forEach(outcome -> counts[outcome.cellIn(cells)]++);
        List<Placed> placed = new ArrayList<>();
        for (Outcome outcome : mergers) {
            Merger merger = outcome.merger().orElseThrow();
            int cell = outcome.cellIn(cells);
            double z = cosmology.redshift(merger.distanceMpc());
            double volume = cosmology.dilatedVolumePerLogDistance(z) * Math.log(cells.high(cell) / cells.low(cell));
            if (cell == cells.count() - 1) {
                // The loudest cell also stands for everything nearer.
                double nearestMpc = merger.distanceMpc() * outcome.networkSnr() / cells.high(cell);
                volume += cosmology.dilatedVolume(cosmology.redshift(nearestMpc));
            }
            placed.add(new Placed(outcome, merger.totalMass(), z, cell, volume / counts[cell]));
        }
        return placed;
    }
}
