package org.madgrav.engine.io;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private static final String[] BYTE_UNITS = {"bytes", "kB", "MB", "GB", "TB"};

    private Numbers() {}

    /**
     * Rounded to some significant digits, without trailing zeros, and with an exponent only when very large or small.
     */
    public static String significant(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent < -4 || exponent > 9
                ? rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent
                : rounded.toPlainString();
    }

    /** A number for a message, to ten significant digits. */
    public static String brief(double value) {
        return significant(value, 10);
    }

    /** An amount of data, such as "1.5 GB". */
    public static String bytes(long bytes) {
        int unit = (int) Math.min(BYTE_UNITS.length - 1, Math.log10((double) Math.max(1, bytes)) / 3);
        return significant(bytes / Math.pow(1000, unit), 3) + " " + BYTE_UNITS[unit];
    }

    /** Null in place of NaN, which JSON cannot hold. */
    public static @Nullable Float orNull(float value) {
        return Float.isNaN(value) ? null : value;
    }
}
