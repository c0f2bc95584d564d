package org.madgrav.engine.coincidence;

import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Settings;

/** When a pair triggers, and how close triggers must be to form one chain. */
public record Trigger(double sigmaNet, int clusterSeconds) implements Fields.Source {

    /** {@code key} names the profile's threshold on σ_net. */
    public static Trigger from(Settings settings, String key) {
        return new Trigger(settings.number(key), settings.integer("trigger.cluster-seconds", 0, 64));
    }

    public boolean fires(float sigmaH1, float sigmaL1) {
        return Coincidence.net(sigmaH1, sigmaL1) > sigmaNet;
    }

    @Override
    public Fields fields() {
        return new Fields("Trigger").with("sigmaNet", sigmaNet).with("clusterSeconds", clusterSeconds);
    }
}
