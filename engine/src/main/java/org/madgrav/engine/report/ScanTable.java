package org.madgrav.engine.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.paper.frontend.PaperFrontEnd;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Detector;

/** Every window's scores as CSV, with the model's own σ. Safe to use from many threads. */
public final class ScanTable {
    private ScanTable() {}

    private record Row(BlockScores block, int window, Coincidence pair) {}

    private static Table<Row> columns(PaperFrontEnd frontEnd) {
        boolean coherent = frontEnd.coherent().isPresent();
        Table<Row> table = new Table<Row>()
                .text("gps", row -> Long.toString(row.block.gps()[row.window]))
                .number("sigma_h", row -> row.pair.sigmaH1())
                .number("sigma_l", row -> row.pair.sigmaL1())
                .number("sigma_net", row -> row.pair.sigmaNet())
                .number("g_h", row -> row.block.h1().g()[row.window])
                .number("g_l", row -> row.block.l1().g()[row.window])
                .number("centroid_h", row -> row.block.h1().centroidsHz()[row.window])
                .number("centroid_l", row -> row.block.l1().centroidsHz()[row.window])
                .number("coherence", row -> row.pair.coherence())
                .number("s_hm", row -> row.block.highMass()[row.window])
                .number("s_lm", row -> row.block.lowMass()[row.window])
                .number("q_h", row -> row.block.h1().q()[row.window])
                .number("q_l", row -> row.block.l1().q()[row.window])
                .number(
                        "cam_column",
                        row -> coherent ? Double.NaN : row.block.h1().camColumns()[row.window]);
        return coherent ? table.number("ln_lambda", row -> row.pair.lnLambda()) : table;
    }

    public static String header(PaperFrontEnd frontEnd) {
        return columns(frontEnd).header();
    }

    public static String lines(BlockScores block, PaperFrontEnd frontEnd) {
        ScoreTable table = ScoreTable.of(List.of(block), frontEnd.noise(Detector.H1), frontEnd.noise(Detector.L1));
        Pairing pairing = Pairing.of(frontEnd, block::find);
        Table<Row> columns = columns(frontEnd);
        return IntStream.range(0, table.size())
                .mapToObj(i -> columns.line(new Row(block, i, pairing.score(table, i))))
                .collect(Collectors.joining());
    }
}
