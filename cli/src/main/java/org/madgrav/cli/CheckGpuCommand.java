package org.madgrav.cli;

import java.util.List;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.models.Profiles;
import org.madgrav.engine.paper.gpu.Agreement;
import org.madgrav.engine.paper.gpu.GpuCheck;
import org.madgrav.engine.paper.networks.PaperModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check-gpu", description = "Compares every GPU's results with the CPU's, at full batch size.")
final class CheckGpuCommand extends BaseCommand {
    @Mixin
    private DeviceOptions options;

    @Override
    public Integer call() {
        Profiles.Choice choice = Profiles.choose(options.settings());
        List<GpuCheck> checks = GpuCheck.run(choice.settings(), PaperModel.networksIn(choice.model()));
        for (GpuCheck check : checks) {
            out().println(check.device() + (check.passed() ? " passed: " : " FAILED: ") + check.remark());
            check.agreement().ifPresent(agreement -> out().println("  differences: " + agreement.describe()));
        }
        out().println("  limits:      " + Agreement.LIMITS.describe());
        long failed = checks.stream().filter(check -> !check.passed()).count();
        if (failed > 0 || checks.isEmpty()) {
            throw new BadInputException("device", failed + " of " + checks.size() + " GPUs failed the check");
        }
        return Main.DONE;
    }
}
