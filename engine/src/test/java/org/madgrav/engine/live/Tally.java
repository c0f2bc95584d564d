package org.madgrav.engine.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.live.alerts.Alert;
import org.madgrav.engine.strain.Detector;

/** A monitor that remembers. */
public final class Tally implements Monitor {
    public final Map<Fault, Long> counts = new EnumMap<>(Fault.class);
    final List<Coincidence> windows = new ArrayList<>();
    final List<Alert> alerts = new ArrayList<>();

    @Override
    public void count(Fault fault, @Nullable Detector detector, long amount, String detail) {
        assertThat(detector != null).isEqualTo(fault.isPerDetector());
        counts.merge(fault, amount, Long::sum);
    }

    @Override
    public void scored(Coincidence window, long arrivedNanos) {
        windows.add(window);
    }

    @Override
    public void alerted(Alert alert, long arrivedNanos) {
        alerts.add(alert);
    }
}
