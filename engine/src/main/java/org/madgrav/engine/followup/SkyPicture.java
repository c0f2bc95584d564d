package org.madgrav.engine.followup;

import java.util.List;
import java.util.Locale;

/** A {@link SkyMap}'s credible regions as an SVG picture, in Mollweide's projection with east to the left. */
public final class SkyPicture {
    private static final int WIDTH = 360;
    private static final int HEIGHT = WIDTH / 2;

    private record Region(double share, String colour) {}

    private static final List<Region> REGIONS =
            List.of(new Region(0.99, "#fbe3bd"), new Region(0.9, "#f0a04b"), new Region(0.5, "#a8320f"));

    private SkyPicture() {}

    public static String svg(SkyMap map) {
        StringBuilder svg = new StringBuilder(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-22 -4 386 206' font-family='sans-serif' font-size='9' fill='#1b2330'>");
        svg.append("<ellipse cx='180' cy='90' rx='180' ry='90' fill='#f6f8fa' stroke='#9aa5b3' stroke-width='0.6'/>");
        float[][] probabilities = projected(map);
        for (int i = 0; i < REGIONS.size(); i++) {
            Region region = REGIONS.get(i);
            svg.append(text(
                    "<path shape-rendering='crispEdges' fill='%s' d='%s'/>",
                    region.colour, runs(probabilities, map.edge(region.share))));
            svg.append(text("<rect x='%d' y='190' width='12' height='8' fill='%s'/>", 250 - 110 * i, region.colour));
            svg.append(text(
                    "<text x='%d' y='197'>%.0f%%: %,.0f deg²</text>",
                    266 - 110 * i, 100 * region.share, map.areaDeg2(region.share)));
        }
        graticule(svg);
        return svg.append("</svg>").toString();
    }

    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    /** A row at height sin θ has sin δ = (2θ + sin 2θ)/π, and is cos θ as wide as the equator. */
    private static float[][] projected(SkyMap map) {
        float[][] probabilities = new float[HEIGHT][WIDTH];
        for (int y = 0; y < HEIGHT; y++) {
            double theta = Math.asin(1 - (2 * y + 1.0) / HEIGHT);
            double width = Math.cos(theta);
            double sine = sinDeclination(theta);
            for (int x = 0; x < WIDTH; x++) {
                double east = (1 - (2 * x + 1.0) / WIDTH) / width;
                probabilities[y][x] =
                        Math.abs(east) < 1 ? map.probabilities[Healpix.pixel(Math.PI * (1 + east), sine)] : 0;
            }
        }
        return probabilities;
    }

    private static double sinDeclination(double theta) {
        return (2 * theta + Math.sin(2 * theta)) / Math.PI;
    }

    private static String runs(float[][] probabilities, float edge) {
        StringBuilder path = new StringBuilder();
        for (int y = 0; y < HEIGHT; y++) {
            int length = 0;
            for (int x = 0; x <= WIDTH; x++) {
                if (x < WIDTH && probabilities[y][x] >= edge) {
                    length++;
                } else if (length > 0) {
                    path.append("M" + x + " " + y + "v1h-" + length + "v-1z");
                    length = 0;
                }
            }
        }
        return path.toString();
    }

    private static void graticule(StringBuilder svg) {
        String line = "fill='none' stroke='#5d6877' stroke-opacity='0.35' stroke-width='0.4'";
        for (int hour = 3; hour < 24; hour += 3) {
            int x = WIDTH - WIDTH * hour / 24;
            svg.append(text("<path %s d='M180 0A%d 90 0 0 %d 180 180'/>", line, Math.abs(x - 180), x > 180 ? 1 : 0));
            svg.append(text("<text x='%d' y='87' text-anchor='middle'>%dh</text>", x, hour));
        }
        for (int degrees = -60; degrees <= 60; degrees += 30) {
            double theta = 0;
            for (int step = 0; step < 8; step++) {
                theta += (Math.sin(Math.toRadians(degrees)) - sinDeclination(theta))
                        * Math.PI
                        / (2 + 2 * Math.cos(2 * theta));
            }
            double y = 90 * (1 - Math.sin(theta));
            double half = 180 * Math.cos(theta);
            svg.append(text("<path %s d='M%.1f %.1fh%.1f'/>", line, 180 - half, y, 2 * half));
            svg.append(text(
                    "<text x='%.1f' y='%.1f' text-anchor='end'>%s°</text>",
                    175 - half,
                    y + 3 - degrees / 15.0,
                    Integer.toString(degrees).replace('-', '−')));
        }
    }
}
