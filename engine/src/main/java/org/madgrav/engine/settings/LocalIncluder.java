package org.madgrav.engine.settings;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import java.io.File;
import java.net.URL;
import java.nio.file.Path;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.TextFiles;

/** HOCON's own includes skip a missing file silently and fetch URLs. These are local, relative and required. */
record LocalIncluder(Path file, int depth) implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL {
    private static final int MAX_DEPTH = 8;

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
        return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
        if (depth == MAX_DEPTH) {
            throw new BadInputException(file, "includes nest more than " + MAX_DEPTH + " deep");
        }
        Path included = file.resolveSibling(name);
        ConfigParseOptions options = ConfigParseOptions.defaults()
                .setOriginDescription(included.toString())
                .setIncluder(new LocalIncluder(included, depth + 1));
        return ConfigFactory.parseString(TextFiles.readString(included), options)
                .root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File included) {
        return include(context, included.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
        throw new BadInputException(file, "only local files can be included, not " + url);
    }
}
