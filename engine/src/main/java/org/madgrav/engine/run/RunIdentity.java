package org.madgrav.engine.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Json;

/**
 * What a finished run searched, from its summary alone.
 *
 * @param hash changes when another search takes the folder, and not when the same one is repeated or measured
 */
public record RunIdentity(String hash, boolean simulated) {
    /** Every release has begun the note on simulated strain with these words. */
    private static final String SIMULATED = "The strain is simulated";

    public static RunIdentity of(Path runFolder) {
        JsonNode summary = Json.read(RunFolder.finished(runFolder).resolve(RunFolder.SUMMARY));
        Digest digest = new Digest();
        for (String field : List.of("/provenance/scores", "/segments", "/failed_blocks", "/analysed_seconds")) {
            digest.add(summary.at(field).toString());
        }
        return new RunIdentity(
                digest.hex(),
                summary.path("notes")
                        .valueStream()
                        .anyMatch(note -> note.asText().startsWith(SIMULATED)));
    }
}
