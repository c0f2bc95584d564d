package org.madgrav.engine.conditioning;

import java.util.Arrays;
import java.util.List;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.settings.Settings;
import org.madgrav.kernels.signal.Notch;

/** The settings under {@code whitening}. */
public record WhiteningSettings(int blockSeconds, double highpassHz, List<Notch> notchesH1, List<Notch> notchesL1)
        implements Fields.Source {
    public static WhiteningSettings from(Settings settings) {
        return new WhiteningSettings(
                settings.integer("whitening.block-seconds", 8, 1024),
                settings.number("whitening.highpass-hz", 0, 500),
                notches(settings, "whitening.lines-h1-hz"),
                notches(settings, "whitening.lines-l1-hz"));
    }

    private static List<Notch> notches(Settings settings, String key) {
        double quality = settings.number("whitening.notch-quality", 2, 1e4);
        return Arrays.stream(settings.numbers(key, 1, Window.RATE_HZ / 2.0 - 1))
                .mapToObj(lineHz -> Notch.at(lineHz, quality, Window.RATE_HZ))
                .toList();
    }

    @Override
    public Fields fields() {
        return new Fields("WhiteningSettings")
                .with("blockSeconds", blockSeconds)
                .with("highpassHz", highpassHz)
                .with("notchesH1", fieldsOf(notchesH1))
                .with("notchesL1", fieldsOf(notchesL1));
    }

    private static List<Fields> fieldsOf(List<Notch> notches) {
        return notches.stream()
                .map(notch -> new Fields("Notch").with("gain", notch.gain()).with("cosine", notch.cosine()))
                .toList();
    }
}
