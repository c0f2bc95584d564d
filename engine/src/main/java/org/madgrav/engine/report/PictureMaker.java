package org.madgrav.engine.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.madgrav.engine.coincidence.Coincidence;
import org.madgrav.engine.conditioning.Whitener;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.conditioning.Window;
import org.madgrav.engine.followup.DrawnBand;
import org.madgrav.engine.profile.Method;
import org.madgrav.engine.scoring.RawStrain;
import org.madgrav.engine.scoring.ScoredStrain;
import org.madgrav.engine.settings.Range;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.tiles.QTiling;
import org.madgrav.engine.tiles.Tile;
import org.madgrav.engine.tiles.TileSettings;
import org.madgrav.engine.tiles.Tiler;
import org.madgrav.kernels.Kernels;

/** Makes a {@link CandidatePicture} from whitened strain, its Q-transform, and any reconstruction by the model. Serves one thread. */
public final class PictureMaker {
    private static final int ROWS = 112;

    /** 1024 Hz holds the band. */
    private static final int DECIMATION = 4;

    private static final int FIRST_SAMPLE = (Window.SAMPLES - Window.RATE_HZ) / 2;

    private final TileSettings tile;
    private final int maxLagSamples;
    private final Whitener whitener;
    private final Tiler tiler;
    private final Optional<UnaryOperator<float[]>> reconstruction;

    private final Range bandHz;
    private final double[] rowsHz = new double[ROWS];

    public PictureMaker(Method method) {
        tile = TileSettings.from(method.settings());
        maxLagSamples = method.settings().integer("coherence.max-lag-samples", 0, 1024);
        // For so few windows, compiling the vector kernels would not pay.
        whitener = new Whitener(WhiteningSettings.from(method.settings()), Kernels.PLAIN);
        tiler = new Tiler(new QTiling(tile), Kernels.fastest());
        reconstruction = method.newReconstruction();
        Range tileHz = tile.bandHz();
        bandHz = new Range(Math.max(16, tileHz.low()), Math.min(1024, tileHz.high() - 1));
        Arrays.setAll(rowsHz, row -> CandidatePicture.Image.frequencyHz(bandHz, row, ROWS));
    }

    /** A burst is drawn near the middle. */
    public CandidatePicture draw(Coincidence pair, ScoredStrain strain) {
        long gps = pair.gpsH1();
        double centreSeconds = Math.round(10 * (pair.time().doubleValue() - (double) gps)) / 10.0;
        double[] whiteH1 = centred(whitened(Detector.H1, gps, strain), centreSeconds);
        double[] whiteL1 = centred(whitened(Detector.L1, pair.gpsL1(), strain), centreSeconds);
        double[] h1 = DrawnBand.of(whiteH1, Window.SECONDS);
        double[] l1 = DrawnBand.of(whiteL1, Window.SECONDS);
        int lag = largest(-maxLagSamples, maxLagSamples + 1, shift -> correlation(h1, l1, shift));
        double sign = correlation(h1, l1, lag) < 0 ? -1 : 1;
        int peak = largest(FIRST_SAMPLE, FIRST_SAMPLE + Window.RATE_HZ, i -> h1[i] + sign * l1[i + lag]);
        return new CandidatePicture(
                gps,
                centreSeconds,
                side(whiteH1, h1),
                side(whiteL1, l1),
                (double) lag / Window.RATE_HZ,
                sign < 0,
                centreSeconds + (peak - Window.SAMPLES / 2.0) / Window.RATE_HZ,
                DrawnBand.HERTZ);
    }

    private double[] whitened(Detector detector, long gps, ScoredStrain strain) {
        RawStrain raw = strain.read(detector, gps, new double[Window.SAMPLES]);
        double[][] whitened = new double[1][Window.SAMPLES];

        whitener.filter(raw.samples(), raw.firstSampleOf(gps), raw.filter(), whitened[0]);
        whitener.notch(detector, whitened, 1);
        return whitened[0];
    }

    private static double[] centred(double[] whitened, double centreSeconds) {
        int shift = (int) Math.round(centreSeconds * Window.RATE_HZ);
        return IntStream.range(0, whitened.length)
                .mapToDouble(i -> whitened[Math.floorMod(i + shift, whitened.length)])
                .toArray();
    }

    private static double correlation(double[] h1, double[] l1, int lag) {
        double sum = 0;
        for (int i = FIRST_SAMPLE; i < FIRST_SAMPLE + Window.RATE_HZ; i++) {
            sum += h1[i] * l1[i + lag];
        }
        return sum;
    }

    /** Where a function's magnitude is largest. */
    private static int largest(int from, int to, IntToDoubleFunction function) {
        return IntStream.range(from, to)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(function.applyAsDouble(i))))
                .orElseThrow();
    }

    private CandidatePicture.Side side(double[] whitened, double[] bandPassed) {
        double q = tiler.load(whitened);

        float[] strain = new float[Window.RATE_HZ / DECIMATION];
        for (int i = 0; i < strain.length; i++) {
            strain[i] = (float) (Math.rint(100 * bandPassed[FIRST_SAMPLE + DECIMATION * i]) / 100);
        }
        return new CandidatePicture.Side(
                q,
                CandidatePicture.Image.of(ROWS, bandHz, tiler.energies(rowsHz)),
                reconstruction
                        .map(network -> CandidatePicture.Image.of(ROWS, bandHz, residual(network)))
                        .orElse(null),
                strain);
    }

    /** Each row is the nearest of the tile's, which are evenly spaced in frequency. */
    private float[] residual(UnaryOperator<float[]> network) {
        float[] input = new float[Tile.PIXELS];
        tiler.tile(input);
        float[] output = network.apply(input);
        Range tileHz = tile.bandHz();
        float[] residual = new float[ROWS * Tile.COLUMNS];
        for (int row = 0; row < ROWS; row++) {
            int from = Tile.COLUMNS
                    * (int) Math.round((Tile.ROWS - 1) * (rowsHz[row] - tileHz.low()) / (tileHz.high() - tileHz.low()));
            for (int column = 0; column < Tile.COLUMNS; column++) {
                float error = input[from + column] - output[from + column];
                residual[row * Tile.COLUMNS + column] = error * error;
            }
        }
        return residual;
    }
}
