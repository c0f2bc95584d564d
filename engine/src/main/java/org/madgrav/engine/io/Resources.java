package org.madgrav.engine.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Files inside our own jars. */
public final class Resources {
    private Resources() {}

    /** Empty if there is none of this name beside the class. */
    public static Optional<byte[]> bytes(Class<?> beside, String name) {
        try (InputStream in = beside.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Optional<String> text(Class<?> beside, String name) {
        return bytes(beside, name).map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }
}
