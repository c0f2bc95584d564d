package org.madgrav.engine.followup;

import com.fasterxml.jackson.annotation.JsonProperty;

/** The detector-frame chirp mass (m₁m₂)^⅗/(m₁ + m₂)^⅕ in solar masses: its median, and its central 90% interval. */
public record ChirpMass(
        double median,
        @JsonProperty("low_90") double low90,
        @JsonProperty("high_90") double high90) {}
