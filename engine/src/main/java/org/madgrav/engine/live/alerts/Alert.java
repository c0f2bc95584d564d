package org.madgrav.engine.live.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.ZeroLagTrigger;
import org.madgrav.engine.report.Provenance;
import org.madgrav.engine.strain.GpsTime;

/**
 * A candidate's JSON file. The fields from {@code gpstime} to {@code scores} are those that MLy uploads to GraceDB.
 *
 * @param far in Hz; null while there is no background
 * @param gps the window's centre
 * @param lnLambda null where σ_net ranks
 * @param gH like the other networks' scores, null where the profile does not measure it
 * @param supersedes the quieter candidates that the same chain of triggers has already given
 * @param backgroundKey names the method, channels and flags; only a background of the same key can rank it
 */
public record Alert(
        int formatVersion,
        String id,
        double gpstime,
        @Nullable Double far,
        List<String> ifos,
        double centralFreq,
        double centralTime,
        double bandwidth,
        double duration,
        Scores scores,
        long gps,
        String utc,
        float sigmaH,
        float sigmaL,
        float sigmaNet,
        float coherence,
        @JsonProperty("g_h") @Nullable Float gH,
        @JsonProperty("g_l") @Nullable Float gL,
        @JsonProperty("s_hm") @Nullable Float highMass,
        @JsonProperty("s_lm") @Nullable Float lowMass,
        @Nullable Float lnLambda,
        Significance significance,
        List<String> supersedes,
        List<String> channels,
        String modelSha256,
        String backgroundKey,
        String madgravVersion) {
    static final int FORMAT_VERSION = 1;

    /** MLy's three names, which here hold σ_net, C and the statistic that ranks. */
    public record Scores(float coincidence, float coherency, float combined) {}

    /** A candidate's rate once its own stretch has been slid, so that its own windows are in the background. */
    public record Review(int formatVersion, String id, Significance significance) {}

    public static String id(long gps) {
        return Coincidence.id(gps);
    }

    public static Alert of(
            ZeroLagTrigger trigger,
            Extent extent,
            Significance significance,
            List<String> supersedes,
            List<String> channels,
            String modelHash,
            String backgroundKey) {
        Coincidence pair = trigger.pair();
        long gps = pair.gpsH1();
        Double perYear = significance.farPerYear();
        return new Alert(
                FORMAT_VERSION,
                id(gps),
                gps + extent.peakSeconds(),
                perYear == null ? null : perYear / Poisson.YEAR_SECONDS,
                List.of("H1", "L1"),
                extent.centreHz(),
                gps + extent.centreSeconds(),
                extent.bandwidthHz(),
                extent.durationSeconds(),
                new Scores(pair.sigmaNet(), pair.coherence(), pair.rank()),
                gps,
                new GpsTime(gps, 0).utc(),
                pair.sigmaH1(),
                pair.sigmaL1(),
                pair.sigmaNet(),
                pair.coherence(),
                Numbers.orNull(pair.gH1()),
                Numbers.orNull(pair.gL1()),
                Numbers.orNull(trigger.specialists().highMass()),
                Numbers.orNull(trigger.specialists().lowMass()),
                Numbers.orNull(pair.lnLambda()),
                significance,
                supersedes,
                channels,
                modelHash,
                backgroundKey,
                Provenance.version());
    }
}
