package org.madgrav.engine.sensitivity;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How many of a catalogue's events the search should have found, and how many it did: the paper's Table 2.
 *
 * @param comparable the events that fall in a well-measured cell of mass and SNR; the rest take no part
 * @param scatter the Poisson-binomial standard deviation of the count, which is what the paper quotes
 * @param efficiencyError the uncertainty of the prediction itself, from the finite number of injections
 */
public record CatalogueCheck(int comparable, int found, double predicted, double scatter, double efficiencyError) {

    /** A catalogue event in the searched time, with its H1-L1 network SNR and whether the search found it. */
    public record Event(double sourceTotalMass, double networkSnr, boolean found) {}

    public static CatalogueCheck of(EfficiencyTable table, List<Event> events, int leastInjections) {
        int levels = table.snrCells.count();
        Map<Integer, Integer> eventsInCell = new TreeMap<>();
        int found = 0;
        for (Event event : events) {
            int bin = table.masses.indexOf(event.sourceTotalMass());
            int level = table.snrCells.indexOf(event.networkSnr());
            if (bin >= 0
                    && level >= 0
                    && table.at(bin, level)
                            .filter(cell -> cell.injected() >= leastInjections)
                            .isPresent()) {
                eventsInCell.merge(bin * levels + level, 1, Integer::sum);
                found += event.found() ? 1 : 0;
            }
        }
        int comparable = 0;
        double predicted = 0;
        double variance = 0;
        double efficiencyVariance = 0;
        for (Map.Entry<Integer, Integer> cell : eventsInCell.entrySet()) {
            Efficiency efficiency =
                    table.at(cell.getKey() / levels, cell.getKey() % levels).orElseThrow();
            int count = cell.getValue();
            comparable += count;
            predicted += count * efficiency.fraction();
            variance += count * efficiency.fraction() * (1 - efficiency.fraction());
            efficiencyVariance += Math.pow(count * efficiency.error(), 2);
        }
        return new CatalogueCheck(comparable, found, predicted, Math.sqrt(variance), Math.sqrt(efficiencyVariance));
    }

    /** Found minus predicted, in units of both uncertainties together; 0 if no event was comparable. */
    public double differenceSigmas() {
        return comparable == 0 ? 0 : (found - predicted) / Math.hypot(scatter, efficiencyError);
    }
}
