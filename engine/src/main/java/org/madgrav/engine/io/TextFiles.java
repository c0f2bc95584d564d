package org.madgrav.engine.io;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** Users' text files as a whole, in any encoding that {@link TextLines} reads. */
public final class TextFiles {
    private static final int MAX_STRING_CHARS = 1 << 25;
    private static final Pattern ERROR_CELL = Pattern.compile("#(N/A|[A-Z/0]+[!?])[,;|\\s].*");

    private TextFiles() {}

    /** A line that starts with #, unless that is a spreadsheet's error in the first cell of a row. */
    public static boolean isComment(String line) {
        return line.startsWith("#") && !ERROR_CELL.matcher(line).matches();
    }

    /** The whole text, without a byte-order mark and with \n for every line ending. */
    public static String readString(Path file) {
        var text = new StringBuilder();
        try (var lines = new TextLines(file, MAX_STRING_CHARS)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.indexOf('\uFFFD') >= 0) {
                    throw lines.refusal("is not UTF-8 or UTF-16 text; save the file as UTF-8");
                }
                text.append(line).append(lines.lineEnded() ? "\n" : "");
                if (text.length() > MAX_STRING_CHARS) {
                    throw new BadInputException(
                            file, "is longer than the limit of " + MAX_STRING_CHARS + " characters");
                }
            }
        }
        return text.toString();
    }
}
