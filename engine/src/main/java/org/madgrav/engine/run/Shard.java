package org.madgrav.engine.run;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;

/** One of {@code count} equal shares of a search's blocks, numbered from 1. */
public record Shard(int number, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    private static final Pattern FORM = Pattern.compile("(\\d{1,6})/(\\d{1,6})");

    public Shard {
        if (number < 1 || number > count) {
            throw new BadInputException(
                    "--shard", "shards are numbered from 1 to n, so there is no " + number + "/" + count);
        }
    }

    public static Shard parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInputException("--shard", InputFiles.quote(text) + " is not of the form i/n, such as 3/20");
        }
        return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    /** A stretch of neighbours, so that a shard reads few files. */
    public <T> List<T> of(List<T> all) {
        return all.subList(first(all.size()), (int) ((long) all.size() * number / count));
    }

    int first(int size) {
        return (int) ((long) size * (number - 1) / count);
    }

    @Override
    public String toString() {
        return number + "/" + count;
    }
}
