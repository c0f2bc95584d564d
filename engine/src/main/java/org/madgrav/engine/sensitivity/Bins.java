package org.madgrav.engine.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.madgrav.engine.io.BadInputException;

/** Adjacent intervals. Each includes its lower edge, and the last its upper edge too. */
public record Bins(List<Double> edges) {

    public Bins {
        List<Double> given = List.copyOf(edges);
        if (given.size() < 2 || IntStream.range(1, given.size()).anyMatch(i -> !(given.get(i) > given.get(i - 1)))) {
            throw new BadInputException("bin edges", "give two or more, each above the last");
        }
        edges = given;
    }

    public static Bins of(double... edges) {
        return new Bins(Arrays.stream(edges).boxed().toList());
    }

    static Bins logarithmic(double low, double high, int count) {
        return of(IntStream.rangeClosed(0, count)
                .mapToDouble(i -> i == count ? high : low * Math.pow(high / low, i / (double) count))
                .toArray());
    }

    public int count() {
        return edges.size() - 1;
    }

    public double low(int bin) {
        return edges.get(bin);
    }

    public double high(int bin) {
        return edges.get(bin + 1);
    }

    double width(int bin) {
        return high(bin) - low(bin);
    }

    /** The bin that holds the value, or −1. */
    int indexOf(double value) {
        if (!(value >= low(0) && value <= high(count() - 1))) {
            return -1;
        }
        int bin = count() - 1;
        while (value < low(bin)) {
            bin--;
        }
        return bin;
    }
}
