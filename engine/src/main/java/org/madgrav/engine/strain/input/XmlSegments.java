package org.madgrav.engine.strain.input;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.LigoLw;
import org.madgrav.engine.strain.GpsTime;
import org.madgrav.engine.strain.input.ListedTime.Flag;

/**
 * Segments in LIGO_LW XML: the rows of the segment table, under the flags of the segment_definer table if there is one.
 */
final class XmlSegments {
    private XmlSegments() {}

    static ListedTime read(Path file) {
        var xml = new LigoLw(file);
        List<String> tables = xml.tableNames();
        if (!tables.contains("segment")) {
            throw xml.refusal(
                    tables.contains("veto_definer")
                            ? "is a veto definer, which names flags but not their times;"
                                    + " query the segment database with it first"
                            : "has no segment table");
        }
        var listed = new ListedTime();
        Map<String, Flag> flags = new HashMap<>();
        xml.forEachRow("segment_definer", row -> {
            Flag flag = Flag.of(row.getOrDefault("ifos", ""), row.getOrDefault("name", ""));
            flags.put(row.getOrDefault("segment_def_id", ""), flag);
            listed.declare(flag);
        });
        xml.forEachRow("segment", row -> {
            String id = row.getOrDefault("segment_def_id", "");
            Flag flag = flags.isEmpty() ? Flag.UNNAMED : flags.get(id);
            if (flag == null) {
                throw xml.refusal("has a segment of the undefined flag " + InputFiles.quote(id));
            }
            listed.add(file.toString(), flag, time(xml, row, "start_time"), time(xml, row, "end_time"));
        });
        return listed;
    }

    private static GpsTime time(LigoLw xml, Map<String, String> row, String column) {
        String seconds = row.getOrDefault(column, "");
        String nanos = row.getOrDefault(column + "_ns", "");
        if (!seconds.matches("\\d{1,10}") || !nanos.matches("\\d{0,9}")) {
            throw xml.refusal("has a segment whose " + column + " is " + InputFiles.quote(seconds) + " s and "
                    + InputFiles.quote(nanos) + " ns");
        }
        return new GpsTime(Long.parseLong(seconds), nanos.isEmpty() ? 0 : Integer.parseInt(nanos));
    }
}
