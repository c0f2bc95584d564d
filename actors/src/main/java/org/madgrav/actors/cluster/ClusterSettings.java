package org.madgrav.actors.cluster;

import akka.actor.Address;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.madgrav.actors.pipeline.Supervision;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.settings.Settings;

/** The settings under {@code cluster}, and the Akka configuration that they amount to. */
record ClusterSettings(
        String coordinatorHost,
        int coordinatorPort,
        String host,
        String bindAddress,
        int port,
        double patienceSeconds,
        Map<String, String> tls) {
    static final String SYSTEM = "madgrav";

    static ClusterSettings from(Settings settings, boolean coordinating) {
        String coordinatorHost = settings.text("cluster.coordinator.host");
        int coordinatorPort = settings.integer("cluster.coordinator.port", 1, 65535);
        String side = coordinating ? "cluster.coordinator." : "cluster.worker.";
        String bind = settings.text(side + "bind-address");
        ClusterSettings cluster = new ClusterSettings(
                coordinatorHost,
                coordinatorPort,
                settings.text(side + "host"),
                bind.isEmpty() ? settings.text(side + "host") : bind,
                coordinating ? coordinatorPort : settings.integer("cluster.worker.port", 0, 65535),
                settings.number("cluster.patience-seconds", 2, 3600),
                settings.path("cluster.tls.key-store")
                        .map(keys -> tls(settings, keys))
                        .orElse(Map.of()));
        boolean nearCoordinator = isLoopback("cluster.coordinator.host", coordinatorHost);
        boolean nearSelf = isLoopback(side + "host", cluster.host) && cluster.listensOnLoopback(side + "bind-address");
        if (cluster.tls.isEmpty() && !(nearCoordinator && nearSelf)) {
            throw new BadInputException("cluster.tls.key-store", "is required off loopback; see docs/cluster.md");
        }
        if (nearSelf && !nearCoordinator) {
            throw new BadInputException(
                    "cluster.worker.host",
                    "must be a name by which the coordinator can reach this host; if that name means loopback here, also set cluster.worker.bind-address");
        }
        return cluster;
    }

    private boolean listensOnLoopback(String key) {
        return !bindAddress.matches("0\\.0\\.0\\.0|::") && isLoopback(key, bindAddress);
    }

    /** For the coordinator's log. Many hosts map their own name to 127.0.1.1, where no other host can reach them. */
    String whereWorkersJoin() {
        return this
                + (listensOnLoopback("cluster.coordinator.bind-address")
                        ? ", from this host only, since " + bindAddress
                                + " is a loopback address here; for other hosts, set cluster.coordinator.bind-address"
                        : "");
    }

    private static boolean isLoopback(String key, String host) {
        try {
            InetAddress[] addresses = InetAddress.getAllByName(host);
            if (host.isEmpty() || addresses[0].isAnyLocalAddress()) {
                throw new BadInputException(key, "must name one host");
            }
            return Arrays.stream(addresses).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw new BadInputException(key, "no such host: " + host);
        }
    }

    private static Map<String, String> tls(Settings settings, Path keys) {
        String password = TextFiles.readString(settings.path("cluster.tls.password-file")
                        .orElseThrow(
                                () -> new BadInputException("cluster.tls.password-file", "is needed to open " + keys)))
                .strip();
        Path trusted = settings.path("cluster.tls.trust-store").orElse(keys);
        for (Path store : List.of(keys, trusted)) {
            try (InputStream in = Files.newInputStream(store)) {
                KeyStore.getInstance("PKCS12").load(in, password.toCharArray());
            } catch (IOException | GeneralSecurityException e) {
                throw new BadInputException(
                        store,
                        "cannot be opened as a PKCS #12 store with the password in cluster.tls.password-file",
                        e);
            }
        }
        return Map.of(
                "key-store", keys.toString(),
                "trust-store", trusted.toString(),
                "key-store-password", password,
                "key-password", password,
                "trust-store-password", password);
    }

    Address coordinator() {
        return new Address("akka", SYSTEM, coordinatorHost, coordinatorPort);
    }

    Config akka() {
        String half = Math.round(500 * patienceSeconds) + "ms";
        return ConfigFactory.parseMap(Map.of(
                        "akka.remote.artery.canonical.hostname",
                        host,
                        "akka.remote.artery.bind.hostname",
                        bindAddress,
                        "akka.remote.artery.canonical.port",
                        port,
                        "akka.remote.artery.transport",
                        tls.isEmpty() ? "tcp" : "tls-tcp",
                        "akka.cluster.failure-detector.acceptable-heartbeat-pause",
                        half,
                        "akka.cluster.split-brain-resolver.stable-after",
                        half))
                .withValue("akka.remote.artery.ssl.config-ssl-engine", ConfigValueFactory.fromMap(tls))
                .withFallback(ConfigFactory.parseResources(ClusterSettings.class, "akka.conf"))
                .withFallback(Supervision.configuration(1));
    }

    /** Without the password. */
    @Override
    public String toString() {
        return coordinatorHost + ":" + coordinatorPort;
    }
}
