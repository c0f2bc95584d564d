package org.madgrav.cli;

import java.nio.file.Path;
import org.madgrav.actors.pipeline.Pipeline;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.scoring.BlockSettings;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.SpectrumEstimator;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.input.StrainPair;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "psd", description = "Builds reference spectra from strain, for --psd-h1 and --psd-l1.")
final class PsdCommand extends BaseCommand {
    @Mixin
    private StrainOptionsMixin strain;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Gets H1-asd.txt and L1-asd.txt.")
    private Path folder;

    @Mixin
    private SettingsOptions options;

    @Override
    public Integer call() {
        Settings settings = strain.applyTo(options.applyTo(Settings.defaults()));
        try (StrainPair pair = StrainInput.open(settings);
                Pipeline pipeline = madgrav().pipeline(settings)) {
            Observation data = StrainInput.observation(settings, pair.h1(), pair.l1());
            for (Detector detector : Detector.values()) {
                Path file = folder.resolve(detector + "-asd.txt");
                SpectrumFiles.write(
                        file,
                        SpectrumEstimator.reference(
                                data.strain(detector),
                                data.plan(),
                                BlockSettings.from(settings).screening(),
                                pipeline));
                out().println(file);
            }
        }
        return Main.DONE;
    }
}
