package org.madgrav.engine.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.madgrav.engine.testing.Refusals.assertRefused;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.paper.networks.PaperModel;
import org.madgrav.engine.testing.Shared;

/** Downloads from a server on loopback. */
class ModelReleaseTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final HttpServer server =
            HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);

    @TempDir
    private Path published;

    @TempDir
    private Path cache;

    ModelReleaseTest() throws IOException {}

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private URI serve(Path folder, String commit) {
        String prefix = "/mirror/" + commit + "/";
        server.createContext(prefix, exchange -> {
            String name = exchange.getRequestURI().getPath().substring(prefix.length());
            requests.add(name);
            boolean found = Files.exists(folder.resolve(name));
            exchange.sendResponseHeaders(found ? 200 : 404, found ? Files.size(folder.resolve(name)) : -1);
            if (found) {
                Files.copy(folder.resolve(name), exchange.getResponseBody());
            }
            exchange.close();
        });
        server.start();
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/mirror");
    }

    private ModelRelease release() throws IOException {
        Path first = Files.writeString(published.resolve("a.pt"), "first");
        Path second = Files.writeString(published.resolve("b.pt"), "second");
        return new ModelRelease(
                serve(published, "abc"), "abc", Map.of("a.pt", Digest.ofFile(first), "b.pt", Digest.ofFile(second)));
    }

    @Test
    void downloadsOnlyWhatTheCacheLacksOrHoldsDamaged() throws IOException {
        ModelRelease release = release();
        Path folder = release.fetch(cache);
        release.fetch(cache);
        assertThat(requests).containsExactly("a.pt", "b.pt");
        Files.writeString(folder.resolve("b.pt"), "spoilt");
        assertThat(release.fetch(cache).resolve("b.pt")).hasContent("second");
        assertThat(requests).containsExactly("a.pt", "b.pt", "b.pt");
    }

    @Test
    void keepsNothingThatIsNotThePublishedFile() throws IOException {
        ModelRelease release = release();
        Files.writeString(published.resolve("b.pt"), "another");
        assertRefused(() -> release.fetch(cache), "b.pt", "SHA-256");
        assertThat(cache.resolve("models/abc/b.pt")).doesNotExist();
        Files.delete(published.resolve("b.pt"));
        assertRefused(() -> release.fetch(cache), "b.pt", "404");
    }

    @Test
    void thePinnedHashesAreThoseOfTheAuthorsFiles() {
        Path authors = Shared.path("data/authors-model");
        Path folder = ModelRelease.AUTHORS
                .from(serve(authors, ModelRelease.AUTHORS.commit()))
                .fetch(cache);
        assertThat(PaperModel.networksIn(ModelFormat.read(folder)).hash())
                .isEqualTo(PaperModel.networksIn(ModelFormat.read(authors)).hash());
    }
}
