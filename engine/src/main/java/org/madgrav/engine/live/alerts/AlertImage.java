package org.madgrav.engine.live.alerts;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.madgrav.engine.report.CandidatePicture;

/** Both detectors' spectrograms as a PNG. It brings its own few letters, because servers often have no fonts. */
public final class AlertImage {
    private static final int PANEL_WIDTH = 384;
    private static final int PANEL_HEIGHT = 280;
    private static final int LEFT = 64;
    private static final int TOP = 26;
    private static final int BOTTOM = 28;
    private static final int INK = 0x1b2330;
    /** Noise seldom passes this normalised energy, so a quiet detector looks quiet. */
    private static final double LEAST_SCALE = 20;
    /** Five evenly spaced colours of viridis (van der Walt and Smith, CC0). */
    private static final int[] COLOURS = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};

    private static final String LETTERS = "0123456789HLGPSz.-+s";
    /** Five rows of three dots for each letter: one octal digit a row, top first. */
    private static final int[] GLYPHS = {
        075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717,
        055755, 044447, 074557, 075744, 034216, 007247, 000002, 000700, 002720, 003216
    };

    private final BufferedImage image =
            new BufferedImage(2 * (LEFT + PANEL_WIDTH) + 24, TOP + PANEL_HEIGHT + BOTTOM, BufferedImage.TYPE_INT_RGB);

    private AlertImage() {}

    public static byte[] png(CandidatePicture picture) {
        AlertImage canvas = new AlertImage();
        canvas.fill(0, 0, canvas.image.getWidth(), canvas.image.getHeight(), 0xffffff);
        CandidatePicture.Image h1 = picture.h1().energy();
        CandidatePicture.Image l1 = picture.l1().energy();
        double scale = Math.max(LEAST_SCALE, Math.max(h1.max(), l1.max()));
        String centre = String.format(Locale.ROOT, "GPS %.1f", (double) picture.gps() + picture.centreSeconds());
        canvas.panel(LEFT, "H1  " + centre, h1, scale);
        canvas.panel(2 * LEFT + PANEL_WIDTH, "L1  " + centre, l1, scale);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(canvas.image, "png", out);
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
        return bytes.toByteArray();
    }

    private void panel(int left, String title, CandidatePicture.Image energy, double scale) {
        for (int y = 0; y < PANEL_HEIGHT; y++) {
            int row = (PANEL_HEIGHT - 1 - y) * energy.rows() / PANEL_HEIGHT;
            for (int x = 0; x < PANEL_WIDTH; x++) {
                image.setRGB(left + x, TOP + y, colour(energy.value(row, x * energy.columns() / PANEL_WIDTH) / scale));
            }
        }
        write(left, 8, title);
        double octaves = Math.log(energy.bandHz().high() / energy.bandHz().low());
        for (int hertz = 32; hertz < energy.bandHz().high(); hertz *= 2) {
            int y = TOP + (int) (PANEL_HEIGHT * Math.log(energy.bandHz().high() / hertz) / octaves);
            if (y < TOP + PANEL_HEIGHT) {
                String label = hertz + " Hz";
                fill(left - 4, y, 4, 1, INK);
                write(left - 6 - 8 * label.length(), y - 5, label);
            }
        }
        for (int tenths = -4; tenths <= 4; tenths += 2) {
            int x = left + PANEL_WIDTH * (tenths + 5) / 10;
            String label = String.format(Locale.ROOT, "%+.1f s", tenths / 10.0);
            fill(x, TOP + PANEL_HEIGHT, 1, 4, INK);
            write(x - 4 * label.length(), TOP + PANEL_HEIGHT + 9, label);
        }
    }

    private static int colour(double share) {
        double position = Math.min(0.999999, share) * (COLOURS.length - 1);
        int below = (int) position;
        int mixed = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (COLOURS[below] >> shift) & 255;
            int to = (COLOURS[below + 1] >> shift) & 255;
            mixed |= (int) (from + (to - from) * (position - below)) << shift;
        }
        return mixed;
    }

    private void write(int left, int top, String text) {
        for (int i = 0; i < text.length(); i++) {
            int letter = LETTERS.indexOf(text.charAt(i));
            for (int dot = 0; letter >= 0 && dot < 15; dot++) {
                if (((GLYPHS[letter] >> (14 - dot)) & 1) == 1) {
                    fill(left + 8 * i + 2 * (dot % 3), top + 2 * (dot / 3), 2, 2, INK);
                }
            }
        }
    }

    private void fill(int left, int top, int width, int height, int colour) {
        for (int y = top; y < top + height; y++) {
            for (int x = left; x < left + width; x++) {
                image.setRGB(x, y, colour);
            }
        }
    }
}
