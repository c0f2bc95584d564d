package org.madgrav.engine.io;

import java.util.Collection;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Named values as text for a {@link Digest}: {@code Kind[name=value, …]}. The names are part of the stored formats, so
 * they are written out as strings, where renaming a class or a field cannot reach them.
 */
public final class Fields {
    /** A value on which something stored depends. */
    public interface Source {
        Fields fields();
    }

    private final StringJoiner text;

    public Fields(String kind) {
        text = new StringJoiner(", ", kind + "[", "]");
    }

    /** The value is text, a number, a boolean, a {@link Source}, more fields, or a collection of those. */
    public Fields with(String name, Object value) {
        text.add(name + "=" + spell(value));
        return this;
    }

    /** The text of anything that {@link #with} takes. */
    public static String spell(Object value) {
        if (value instanceof Source source) {
            return source.fields().text.toString();
        }
        if (value instanceof Fields fields) {
            return fields.text.toString();
        }
        if (value instanceof Collection<?> values) {
            return values.stream().map(Fields::spell).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value.toString();
        }
        throw new IllegalArgumentException(value.getClass() + " does not name its fields");
    }
}
