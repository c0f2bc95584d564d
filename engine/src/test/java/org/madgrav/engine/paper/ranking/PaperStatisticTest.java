package org.madgrav.engine.paper.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.Numbers;
import org.madgrav.engine.paper.frontend.PaperScores;
import org.madgrav.engine.paper.networks.Specialist;
import org.madgrav.engine.ranking.Foreground;
import org.madgrav.engine.ranking.PaperCalibration;
import org.madgrav.engine.ranking.Poisson;
import org.madgrav.engine.ranking.Ranked;
import org.madgrav.engine.ranking.Rate;
import org.madgrav.engine.ranking.SpecialistScores;
import org.madgrav.engine.ranking.Status;
import org.madgrav.engine.report.CsvFile;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.testing.Shared;

class PaperStatisticTest {
    private static final Foreground NOTHING = new Foreground(new long[0], 4);

    private final Random random = new Random(8);

    @Test
    void givesThePapersCalibrationFactors() {
        CsvFile nulls = published("null_counts.csv");
        double[] rates = {1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01};
        double[] paper = {5.60, 4.59, 1.43, 3.62};
        for (int run = 0; run < 4; run++) {
            int row = run;
            int[] counts = Arrays.stream(rates)
                    .mapToInt(x -> (int) nulls.numbers("n_" + Numbers.brief(x))[row])
                    .toArray();
            PaperCalibration calibration = new PaperCalibration(
                    new double[] {nulls.numbers("t_both_folds_yr")[run]}, rates, counts, new double[0][]);
            assertThat(calibration.k()).isCloseTo(paper[run], within(0.005));
        }
    }

    @Test
    void givesEveryRateAndLimitOfThePapersDetectionTable() throws IOException {
        CsvFile counts = published("far_lronly_g106_gnet.csv");
        CsvFile times = published("candidate_scores.csv");
        JsonNode k = Json.read(Shared.path("reference/published/ke_gnet.json"));
        List<String[]> rows = Files.readAllLines(Shared.path("spec/paper.tex")).stream()
                .filter(line -> line.matches("GW\\d{6}\\S* & O\\d[ab] & .*"))
                .map(line -> line.replaceAll("[\\\\$ ]", "").split("&"))
                .toList();
        assertThat(rows).hasSize(46).allSatisfy(row -> {
            int index = indexOf(counts, row[0]);
            double years = times.numbers("livetime_yr")[indexOf(times, row[0])];
            double calibration = k.path(row[1].toLowerCase(Locale.ROOT)).asDouble();
            for (int column : new int[] {7, 8}) {
                Rate rate = Rate.ofPaper(
                        (int) counts.numbers(column == 7 ? "n_excl" : "n_incl")[index], calibration, years);
                assertThat(row[column].startsWith("<") ? rate.upper90() : rate.perYear())
                        .as(row[0])
                        .isCloseTo(Double.parseDouble(row[column].replace("<", "")), within(0.00051));
            }
        });
    }

    private static int indexOf(CsvFile file, String name) {
        return file.texts("name").indexOf(name);
    }

    private static CsvFile published(String name) {
        return CsvFile.read(Shared.path("reference/published/" + name));
    }

    @Test
    void poissonLimitsAreTheTabulatedOnes() {
        assertThat(Poisson.upper(0, 0.9)).isCloseTo(2.302585, within(1e-5));
        assertThat(Poisson.upper(10, 0.9)).isCloseTo(15.4066, within(1e-3));
        assertThat(Poisson.lower(10, 0.95)).isCloseTo(5.4254, within(1e-3));
    }

    @Test
    void theSweepCountsAsTheDefinitionDoes() {
        List<FamilyPair> pairs = pairs(600, i -> random.nextInt(80), () -> random.nextInt(20) / 20f);
        for (Specialist arm : Specialist.values()) {
            assertThat(FamilyPair.louderFamilies(pairs, pairs, arm))
                    .isEqualTo(pairs.stream()
                            .mapToInt(pair ->
                                    FamilyPair.louderFamilies(pairs, pair.pair().lnLambda(), pair.specialists(), arm))
                            .toArray());
        }
    }

    @Test
    void aPlainRankHasKOfOneAndTheArmConditionInflatesIt() {
        double years = 100;
        PaperFold plain = new PaperFold(
                pairs(5000, i -> random.nextInt(2000), () -> 1), years, Synthetic.CUTS, 4, new Synthetic(1, 1, 1, 0));
        for (double x : new double[] {1, 0.5, 0.1}) {
            assertThat(Arrays.stream(plain.pseudoRates(NOTHING))
                            .filter(rate -> rate < x)
                            .count())
                    .isEqualTo(Math.round(x * years));
        }
        PaperFold conditioned = new PaperFold(
                pairs(5000, i -> i, random::nextDouble), years, Synthetic.CUTS, 4, new Synthetic(1, 1, 1, 0));
        assertThat(Arrays.stream(conditioned.pseudoRates(NOTHING))
                        .filter(rate -> rate < 1)
                        .count())
                .isGreaterThan(300);
    }

    @Test
    void theTrialsFactorIsOneForEqualChannelsAndTwoForUnrelatedOnes() {
        double[] rates = {1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01};
        long[] first = LongStream.range(0, 1000).toArray();
        assertThat(TrialsFactor.measure(first, first, 500, rates)).containsOnly(1);
        assertThat(TrialsFactor.measure(first, LongStream.range(1000, 2000).toArray(), 500, rates))
                .containsOnly(2);
        long[] sameAtTheTop = Arrays.stream(first)
                .map(family -> family < 250 ? family : -family)
                .toArray();
        assertThat(TrialsFactor.measure(first, sameAtTheTop, 500, rates)).containsExactly(1.5, 1, 1, 1, 1, 1, 1);
    }

    @Test
    void aSearchCountsFamiliesOutsideTheCandidatesSegmentOverHalfTheTime() {
        Synthetic data = new Synthetic(9, 9000, 3000, 0.0005);
        Cuts cuts = new Cuts(Synthetic.CUTS.trigger(), 10.6, -4.02, 7, 0.5, 64);
        for (int window : new int[] {100, 2000, 4000, 5000, 7000}) {
            data.table.h1().sigma()[window] = 5;
            data.table.l1().sigma()[window] = 6;
            data.table.h1().summary()[PaperScores.G][window] = 4;
            data.table.l1().summary()[PaperScores.G][window] = 1;
            data.table.l1().summary()[PaperScores.NORM][window] =
                    data.table.h1().summary()[PaperScores.NORM][window];
        }
        LongToIntFunction segmentAt = gps -> (int) (gps / 3100);
        Ranked ranked = data.rank(
                data.slides(7100).with("far.exact-count", 20).with("far-paper.max-pairs-per-window", 100),
                cuts,
                segmentAt);
        double halvedYears = 0.5 * 7100 * 9000 / 3.1557e7;
        List<Coincidence> slid = data.bruteForce(7100, false).stream()
                .filter(pair -> cuts.onScores(pair) == Status.CANDIDATE)
                .toList();
        assertThat(ranked.candidates()).isNotEmpty().allSatisfy(candidate -> {
            Coincidence own = candidate.trigger().pair();
            int segment = segmentAt.applyAsInt(own.gpsH1());
            long families = Arrays.stream(Specialist.values())
                    .mapToLong(arm -> slid.stream()
                            .filter(pair -> pair.lnLambda() > own.lnLambda())
                            .filter(pair -> segmentAt.applyAsInt(pair.gpsH1()) != segment
                                    && segmentAt.applyAsInt(pair.gpsL1()) != segment)
                            .filter(pair -> FamilyPair.score(
                                            data.specialists(List.of(pair)).get(0), arm)
                                    >= FamilyPair.score(candidate.trigger().specialists(), arm))
                            .map(pair -> pair.gpsL1() / 4)
                            .distinct()
                            .count())
                    .min()
                    .orElseThrow();
            assertThat(candidate.paper().orElseThrow().inclusive().perYear())
                    .isCloseTo(ranked.paper().orElseThrow().k() * families / halvedYears, within(1e-9));
        });
        assertThat(ranked.candidates())
                .anyMatch(
                        candidate -> candidate.paper().orElseThrow().inclusive().louder() > 0);
    }

    @Test
    void aShortBackgroundGivesNoPaperRate() {
        Synthetic data = new Synthetic(5, 2000, 700, 0.01);
        Ranked ranked = data.rank(data.slides(50).with("far-paper.max-pairs-per-window", 100));
        assertThat(ranked.candidates())
                .isNotEmpty()
                .allMatch(candidate -> candidate.paper().isEmpty());
        assertThat(ranked.notes()).singleElement().asString().contains("far_paper is not measured");
    }

    @Test
    void tooSmallABudgetNamesOneThatSuffices() {
        Synthetic data = new Synthetic(9, 9000, 9000, 0.0005);
        Settings settings = data.slides(7100).with("far.exact-count", 20);
        String note = data.rank(settings.with("far-paper.max-pairs-per-window", 0.01))
                .notes()
                .get(0);
        assertThat(data.rank(settings.withAssignment(note.replaceAll(".*takes |\\.$", "")))
                        .paper())
                .isPresent();
    }

    private static List<FamilyPair> pairs(int count, IntUnaryOperator family, DoubleSupplier score) {
        return IntStream.range(0, count)
                .mapToObj(i -> new FamilyPair(
                        new Coincidence(0, i, i, 4, 4, 0, 0, 0, 0, 0, 100 - i / 100f, null),
                        family.applyAsInt(i),
                        new SpecialistScores((float) score.getAsDouble(), (float) score.getAsDouble())))
                .toList();
    }
}
