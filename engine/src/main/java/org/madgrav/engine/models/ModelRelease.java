package org.madgrav.engine.models;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.madgrav.engine.gwosc.GwoscSettings;
import org.madgrav.engine.gwosc.SmallDownload;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.SetAside;

/**
 * A published model, pinned to a commit.
 *
 * @param address the commit's files lie under address/commit/
 * @param sha256 of each file, by its path
 */
public record ModelRelease(URI address, String commit, Map<String, String> sha256) {
    /** The weights and spectra of Inguglia, Haigh, Dupletsa and Longo, with their MIT licence. */
    public static final ModelRelease AUTHORS = new ModelRelease(
            URI.create("https://raw.githubusercontent.com/ginguglia/MADGRAV"),
            "05142414d390c260e75936545f63fea921a18ab8",
            Map.ofEntries(
                    Map.entry("LICENSE", "b6858487355ef328902f167e43201fa63871f0377ec8e2816226992a1da78752"),
                    Map.entry(
                            "assets/models/baseline_cae_weaksup_best.pt",
                            "e4557b52b2c671266c89e342bc9c2fdaf3f1bf392e86c0aff7b19c22592498b6"),
                    Map.entry(
                            "data/o3a_search_prep/reference_psd_H1.npz",
                            "9b61fd97abc62e4e420d570564b836d69ac2737d48ba7238dd72fd46eed1f64c"),
                    Map.entry(
                            "data/o3a_search_prep/reference_psd_L1.npz",
                            "db82ef0b18a1479bc58a656c61e293ad42e53c635b20d8d62bf26f5ce1c728d3"),
                    Map.entry(
                            "lr_cascade/p1v42/arm_deploy_seed0.pt",
                            "ef91bf5a57cd1e6ca80a89ef34dd3205c09dcafb540b61a7ddeb2ad1c0acaebf"),
                    Map.entry(
                            "lr_cascade/p1v42/arm_deploy_seed1.pt",
                            "7a11a8fe3174f6a906cb97b69140911857d0dae64442f1550e11bc78377f304c"),
                    Map.entry(
                            "lr_cascade/p1v42/arm_deploy_seed2.pt",
                            "0e7af67c60a8140aecd674b0e5878e03af3d303c53840d08285a0596b50489d6"),
                    Map.entry(
                            "lr_cascade/p1v42/arm_deploy_seed3.pt",
                            "34ad245ec4722aae13104906970a358e89a50d6c640a407e682916924a583dce"),
                    Map.entry(
                            "lr_cascade/p1v42/arm_deploy_seed4.pt",
                            "035c8552d022dd90714a2e47f084d4e2b62b968c7a994de31b43b5cc6ed34063"),
                    Map.entry(
                            "search_mode/hm_native_seed0.pt",
                            "37a57c50bb1f92ccdf9e507285ed5a56932c21635b3274512b39d634abe966f5"),
                    Map.entry(
                            "search_mode/lm_native_seed0.pt",
                            "91996c07503f88c18f7ea92f7db154b3bd70be358994f47c4cb79b9859354ea1"),
                    Map.entry(
                            "spectrogram_cascade/massive_calibration_BA.json",
                            "aaf08457e44197ee6f59257508fc84c74053c87ca7bf4ed4ff1e24fd72e1038f")));

    private static final int MAX_BYTES = 1 << 24;

    /** The same files from a mirror. */
    public ModelRelease from(URI mirror) {
        return new ModelRelease(mirror, commit, sha256);
    }

    /** Downloads whatever the cache lacks or holds damaged, and returns the model's folder. */
    public Path fetch(Path cache) {
        Path folder = cache.resolve("models").resolve(commit);
        GwoscSettings server = GwoscSettings.of(address, cache, MAX_BYTES);
        SetAside aside = new SetAside(folder);
        new TreeMap<>(sha256).forEach((name, hash) -> {
            Path file = folder.resolve(name);
            if (!Files.isRegularFile(file) || !Digest.ofFile(file).equals(hash)) {
                byte[] bytes = SmallDownload.of(server, commit + "/" + name, MAX_BYTES);
                if (!Digest.ofBytes(bytes).equals(hash)) {
                    throw new BadInputException(
                            address + "/" + commit + "/" + name, "is not the published file: its SHA-256 differs");
                }
                aside.write(name, bytes);
            }
        });
        return folder;
    }
}
