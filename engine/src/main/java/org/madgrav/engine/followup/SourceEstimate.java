package org.madgrav.engine.followup;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * What the tables say of a candidate's source.
 *
 * @param chirpMass null if the event is not like a merger
 */
public record SourceEstimate(
        @JsonProperty("area_90_deg2") double area90Deg2,
        @Nullable ChirpMass chirpMass) {}
