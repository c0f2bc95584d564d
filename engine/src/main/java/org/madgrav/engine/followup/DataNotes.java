package org.madgrav.engine.followup;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * What the data around a candidate were like.
 *
 * @param perHourH1 with {@code perHourL1}, the rate of other loud transients within ten minutes
 * @param notes what lies near it, in words
 */
public record DataNotes(
        @JsonProperty("transients_per_hour_h") double perHourH1,
        @JsonProperty("transients_per_hour_l") double perHourL1,
        List<String> notes) {}
