package org.madgrav.engine.gwosc;

import java.net.URI;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.madgrav.engine.strain.Segment;

/** A strain file on the server. */
public record RemoteFile(URI url, String name, String detector, Segment span) {
    /** Strict, because the name becomes a path in the cache. */
    static final Pattern NAME = Pattern.compile("[A-Z]-([A-Z]\\d)_\\w{1,80}-(\\d{9,10})-([1-9]\\d{0,5})\\.hdf5");

    /** Empty unless the link ends in the standard name of an HDF5 strain file. */
    static Optional<RemoteFile> at(URI url) {
        String path = url.getRawPath();
        Matcher name = NAME.matcher(path.substring(path.lastIndexOf('/') + 1));
        if (!name.matches()) {
            return Optional.empty();
        }
        long start = Long.parseLong(name.group(2));
        var span = new Segment(start, start + Long.parseLong(name.group(3)));
        return Optional.of(new RemoteFile(url, name.group(), name.group(1), span));
    }

    /** A little more than its samples take uncompressed. */
    long mostBytes() {
        return span.seconds() * 4096 * 9 + (1 << 16);
    }
}
