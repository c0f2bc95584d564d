package org.madgrav.engine.report;

import java.util.Map;
import java.util.Objects;

/**
 * What made a run.
 *
 * @param inputSha256 by absolute path
 * @param scores the folder under scores/ that holds its blocks
 */
public record Provenance(
        String madgravVersion,
        String javaVersion,
        String device,
        String modelSha256,
        Map<String, String> inputSha256,
        String scores) {

    public static String version() {
        return Objects.requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
