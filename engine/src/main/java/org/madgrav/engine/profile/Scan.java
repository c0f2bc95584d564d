package org.madgrav.engine.profile;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.coincidence.Pairing;
import org.madgrav.engine.io.Table;
import org.madgrav.engine.ranking.Selection;
import org.madgrav.engine.scoring.BlockScores;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.ScoreTable;
import org.madgrav.engine.strain.Detector;

/** Every window's scores as CSV, with the model's own σ. Safe to use from many threads. */
public record Scan(FrontEnd frontEnd, Table<Row> columns) {
    /** One window of a block, and its zero-lag pair. */
    public record Row(BlockScores block, int window, Coincidence pair) {
        public float summary(Detector detector, int word) {
            return block.of(detector).summary()[word][window];
        }
    }

    /** The columns that every profile prints. A profile may fill the empty ones, and add more. */
    public static Table<Row> standardColumns() {
        Table<Row> table = new Table<Row>()
                .text("gps", row -> Long.toString(row.pair.gpsH1()))
                .number("sigma_h", row -> row.pair.sigmaH1())
                .number("sigma_l", row -> row.pair.sigmaL1())
                .number("sigma_net", row -> row.pair.sigmaNet())
                .number("g_h", row -> row.pair.gH1())
                .number("g_l", row -> row.pair.gL1())
                .number("centroid_h", row -> row.pair.centroidH1Hz())
                .number("centroid_l", row -> row.pair.centroidL1Hz())
                .number("coherence", row -> row.pair.coherence());
        List.of("s_hm", "s_lm", "q_h", "q_l", "cam_column").forEach(name -> table.text(name, row -> ""));
        return table;
    }

    public String lines(BlockScores block, Selection selection) {
        ScoreTable table = ScoreTable.of(List.of(block), frontEnd.noise());
        Pairing pairing = selection.newPairing(block::find, false);
        return IntStream.range(0, table.size())
                .mapToObj(i -> columns.line(new Row(block, i, pairing.score(table, i))))
                .collect(Collectors.joining());
    }
}
