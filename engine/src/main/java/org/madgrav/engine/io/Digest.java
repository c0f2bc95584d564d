package org.madgrav.engine.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 of values added one after another. */
public final class Digest {
    private final MessageDigest sha;

    public Digest() {
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The hash that sha256sum prints. */
    public static String ofFile(Path file) {
        Digest digest = new Digest();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.sha.update(buffer, 0, count);
            }
        } catch (IOException e) {
            throw new BadInputException(file, "cannot be read: " + e.getMessage(), e);
        }
        return digest.hex();
    }

    /** The hash that sha256sum prints for a file of these bytes. */
    public static String ofBytes(byte[] bytes) {
        Digest digest = new Digest();
        digest.sha.update(bytes);
        return digest.hex();
    }

    /** Adds anything that {@link Fields#with} takes. */
    public Digest add(Object value) {
        sha.update((Fields.spell(value) + '\0').getBytes(StandardCharsets.UTF_8));
        return this;
    }

    /**
     * Adds the version of a stage's algorithm. Whoever changes the stage's results raises it, so that what was stored
     * earlier is not used again. Version 1 adds nothing, since the first release's keys had no versions.
     */
    public Digest version(String stage, int version) {
        return version == 1 ? this : add(stage + " version " + version);
    }

    public Digest add(float[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 + Float.BYTES * values.length).putInt(values.length);
        bytes.asFloatBuffer().put(values);
        sha.update(bytes.array());
        return this;
    }

    public String hex() {
        return HexFormat.of().formatHex(sha.digest());
    }

    /** The first 16 digits, which are enough to name a file. */
    public String key() {
        return hex().substring(0, 16);
    }
}
