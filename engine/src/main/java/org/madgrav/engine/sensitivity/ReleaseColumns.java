package org.madgrav.engine.sensitivity;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.HdfAttributes;
import org.madgrav.engine.io.InputFiles;

/** The numeric columns of an HDF5 table, which is either a group of series or one compound data set. */
final class ReleaseColumns {
    /** A release's table has about a hundred columns, and only a few are kept. */
    private static final int ROWS_AT_ONCE = 50_000;

    private final Path file;
    private final HdfFile hdf;
    private final Node table;
    private final Map<String, double[]> columns = new HashMap<>();

    ReleaseColumns(Path file, HdfFile hdf, Node table, Predicate<String> wanted) {
        this.file = file;
        this.hdf = hdf;
        this.table = table;
        if (table instanceof Group group) {
            for (Node node : group) {
                if (wanted.test(node.getName()) && node instanceof Dataset dataset) {
                    double[] column = new double[Math.toIntExact(dataset.getSize())];
                    copy(node.getName(), dataset.getData(), column, 0);
                    columns.put(node.getName(), column);
                }
            }
        } else if (table instanceof Dataset dataset && dataset.getDataType() instanceof CompoundDataType) {
            readCompound(dataset, wanted);
        }
        if (columns.values().stream().map(column -> column.length).distinct().count() > 1) {
            throw new BadInputException(file, "the columns of " + table.getName() + " differ in length");
        }
    }

    boolean has(String name) {
        return columns.containsKey(name);
    }

    /** Returns the columns whose names match, each under the pattern's first group. */
    Map<String, double[]> matching(Pattern pattern) {
        return columns.keySet().stream()
                .map(pattern::matcher)
                .filter(Matcher::matches)
                .collect(Collectors.toMap(name -> name.group(1), name -> column(name.group())));
    }

    /** The first of these columns that exists. */
    double[] column(String... names) {
        for (String name : names) {
            double[] column = columns.get(name);
            if (column != null) {
                return column;
            }
        }
        throw new BadInputException(file, table.getName() + " has no column " + String.join(" or ", names));
    }

    /** An attribute of the file or of the table. */
    double positiveAttribute(String name) {
        return Stream.of(hdf, table)
                .flatMap(node -> HdfAttributes.number(node, name).stream())
                .filter(value -> value > 0)
                .findFirst()
                .orElseThrow(() -> new BadInputException(file, "has no positive attribute " + name));
    }

    private void readCompound(Dataset dataset, Predicate<String> wanted) {
        int rows = Math.toIntExact(dataset.getSize());
        for (long first = 0; first < rows; first += ROWS_AT_ONCE) {
            int[] count = {(int) Math.min(ROWS_AT_ONCE, rows - first)};
            Map<?, ?> slice =
                    (Map<?, ?>) (rows <= ROWS_AT_ONCE ? dataset.getData() : dataset.getData(new long[] {first}, count));
            for (Map.Entry<?, ?> member : slice.entrySet()) {
                String name = String.valueOf(member.getKey());
                if (wanted.test(name)) {
                    copy(name, member.getValue(), columns.computeIfAbsent(name, unused -> new double[rows]), (int)
                            first);
                }
            }
        }
    }

    private void copy(String name, @Nullable Object values, double[] into, int offset) {
        if (!(values instanceof double[]
                || values instanceof float[]
                || values instanceof long[]
                || values instanceof int[])) {
            throw new BadInputException(file, "column " + InputFiles.quote(name) + " is not a series of numbers");
        }
        for (int i = 0; i < Array.getLength(values); i++) {
            into[offset + i] = Array.getDouble(values, i);
        }
    }
}
