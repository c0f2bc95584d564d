package org.madgrav.engine.injections;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.HdfAttributes;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.waveforms.FrequencySeries;
import org.madgrav.engine.waveforms.Polarisations;

/** An HDF5 file with a group of frequency-domain polarisations for each waveform. Each draw gets a new sky position. */
final class PolarisationBank extends FileBank {
    private static final List<String> DETAILS =
            List.of("inclination", "phi_ref", "spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z");

    private record Entry(
            String model, Polarisations wave, double startHz, Merger merger, Map<String, Double> details) {}

    private final List<Entry> entries = new ArrayList<>();

    PolarisationBank(Path file) {
        super(file);
        try (HdfFile hdf = new HdfFile(file)) {
            hdf.getChildren().values().stream()
                    .filter(Group.class::isInstance)
                    .sorted(Comparator.comparing(Node::getName))
                    .forEach(node -> entries.add(read((Group) node)));
        } catch (HdfException e) {
            throw new BadInputException(file, "not a waveform bank: neither readable HDF5 nor .npz", e);
        }
        if (entries.isEmpty()) {
            throw new BadInputException(file, "not a waveform bank: it holds no group");
        }
    }

    @Override
    int size() {
        return entries.size();
    }

    @Override
    Signal draw(long seed, long index, Draws draws) {
        Entry entry = draws.oneOf(entries);
        return Signals.projected(
                entry.model(),
                entry.wave(),
                entry.startHz(),
                strain -> Chirps.lastSecond(strain, entry.merger()),
                entry.merger(),
                Signals.isotropic(draws),
                entry.details());
    }

    private Entry read(Group group) {
        double stepHz = positive(group, "delta_f");
        double seconds = 1 / stepHz;
        if (seconds < Chirps.SHORTEST_SECONDS
                || seconds > Injection.LONGEST_LEAD_SECONDS
                || seconds != Integer.highestOneBit((int) seconds)) {
            throw refusal(group, "delta_f must be 1/4, 1/8, 1/16, 1/32 or 1/64 Hz");
        }
        double massA = positive(group, "mass1");
        double massB = positive(group, "mass2");
        Merger merger = new Merger(Math.max(massA, massB), Math.min(massA, massB), positive(group, "distance_mpc"));
        // Only a plain name is passed on, since it goes into tables.
        Attribute approximant = group.getAttribute("approximant");
        String model = approximant != null && approximant.getData() instanceof String name && name.matches("\\w{1,60}")
                ? name
                : "bank";

        double[][] parts = {
            values(group, "hp_real"), values(group, "hp_imag"), values(group, "hc_real"), values(group, "hc_imag")
        };
        int longest = Arrays.stream(parts).mapToInt(part -> part.length).max().orElseThrow();
        int bins = Math.min(longest, (int) (Chirps.NYQUIST_HZ / stepHz));
        Polarisations wave =
                new Polarisations(series(stepHz, bins, parts[0], parts[1]), series(stepHz, bins, parts[2], parts[3]));
        int first = 0;
        while (first < bins && wave.plus().power(first) + wave.cross().power(first) == 0) {
            first++;
        }
        if (first == bins) {
            throw refusal(group, "the waveform is all zeros");
        }
        // The m = 4 harmonic passes a frequency when the dominant one is at half of it.
        double fittingHz = (model.contains("HM") ? 2 : 1) * merger.frequencyHzAt(Chirps.roomSeconds(seconds));
        double startHz = Math.max(first * stepHz, Math.max(Chirps.LOWEST_HZ, fittingHz));
        return new Entry(model, wave, startHz, merger, massA >= massB ? details(group) : relabelled(details(group)));
    }

    private static Map<String, Double> details(Group group) {
        Map<String, Double> details = new HashMap<>();
        for (String name : DETAILS) {
            HdfAttributes.number(group, name).ifPresent(value -> details.put(name, value));
        }
        return Map.copyOf(details);
    }

    /** Makes the heavier body the first. The x axis points to the first body, so it turns by half a turn as well. */
    private static Map<String, Double> relabelled(Map<String, Double> details) {
        Map<String, Double> swapped = new HashMap<>();
        details.forEach((name, value) -> {
            if (name.startsWith("spin")) {
                swapped.put(
                        (name.startsWith("spin1") ? "spin2" : "spin1") + name.charAt(5),
                        name.endsWith("z") ? value : 0 - value);
            } else {
                swapped.put(name, name.equals("phi_ref") ? (value + Math.PI) % (2 * Math.PI) : value);
            }
        });
        return Map.copyOf(swapped);
    }

    private static FrequencySeries series(double stepHz, int bins, double[] real, double[] imaginary) {
        double[] values = new double[2 * bins];
        for (int k = 0; k < bins; k++) {
            values[2 * k] = k < real.length ? real[k] : 0;
            values[2 * k + 1] = k < imaginary.length ? imaginary[k] : 0;
        }
        return new FrequencySeries(stepHz, values);
    }

    private double[] values(Group group, String name) {
        if (!(group.getChild(name) instanceof Dataset dataset && dataset.getData() instanceof double[] values)) {
            throw refusal(group, "no float64 series " + name);
        }
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw refusal(group, name + " holds a value that is not finite");
        }
        return values;
    }

    private double positive(Group group, String name) {
        return HdfAttributes.number(group, name)
                .filter(value -> value > 0)
                .orElseThrow(() -> refusal(group, "no positive attribute " + name));
    }

    private BadInputException refusal(Group group, String cause) {
        return new BadInputException(path, "group " + InputFiles.quote(group.getName()) + ": " + cause);
    }
}
