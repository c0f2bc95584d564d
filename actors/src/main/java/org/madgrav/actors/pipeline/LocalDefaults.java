package org.madgrav.actors.pipeline;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.regex.Pattern;

/** Hides the cluster libraries' defaults from an actor system that stays in one process, since parsing them slows every start. */
final class LocalDefaults extends ClassLoader {
    static final LocalDefaults LOADER = new LocalDefaults();

    private static final Pattern UNUSED = Pattern.compile(
            ".*/(akka-(remote|cluster|stream|distributed|coordination|serialization)|ssl-config)[^/]*\\.jar!/reference\\.conf");

    private LocalDefaults() {
        super(LocalDefaults.class.getClassLoader());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> all = Collections.list(super.getResources(name));
        all.removeIf(url -> UNUSED.matcher(url.toString()).matches());
        return Collections.enumeration(all);
    }
}
