package org.madgrav.engine.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.profile.Edition;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.BlockReader;
import org.madgrav.engine.scoring.FrontEnd;
import org.madgrav.engine.scoring.ScoreStore;
import org.madgrav.engine.scoring.ScoredRun;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.work.Workers;

/**
 * Where an analysis keeps its scores in a run folder. The store is named for how strain is scored, and each block for the
 * files that it reads, so that more data, or another way to rank, leaves the stored blocks in use.
 *
 * @param key the folder under scores/
 * @param inputHashes by absolute path
 */
public record RunStore(Analysis analysis, ScoredRun.Source source, String key, Map<String, String> inputHashes) {
    public static RunStore open(Analysis given, Path runFolder, Shard shard, Workers workers) {
        Map<String, String> hashes = InputHashes.of(given, runFolder, shard, workers);
        Path scores = runFolder.resolve(RunFolder.SCORES);
        Edition.of(given.settings()).mark(scores);
        String released = releasedKey(given, hashes);
        if (Files.isDirectory(scores.resolve(released))) {
            return of(given.onSegmentGrid(), scores, released, hashes, block -> "");
        }
        Map<Block, String> known = new ConcurrentHashMap<>();
        return of(
                given,
                scores,
                key(given),
                hashes,
                block -> known.computeIfAbsent(block, fresh -> "-" + inputKey(given, block.span(), hashes)));
    }

    /** A block's strain is that of its files, less the short vetoes and other holes inside it. */
    private static String inputKey(Analysis analysis, Segment span, Map<String, String> hashes) {
        Digest digest = new Digest().add(analysis.strain().identity(span, hashes));
        for (Detector detector : Detector.values()) {
            digest.add(analysis.observation().strain(detector).blanks(span));
        }
        return digest.key();
    }

    private static RunStore of(
            Analysis analysis, Path scores, String key, Map<String, String> hashes, Function<Block, String> inputKeys) {
        FrontEnd frontEnd = analysis.method().frontEnd();
        ScoreStore store = new ScoreStore(scores.resolve(key), frontEnd.layout(), inputKeys);
        return new RunStore(
                analysis,
                new ScoredRun.Source(analysis.settings(), analysis.observation(), frontEnd, store),
                key,
                hashes);
    }

    private static String key(Analysis analysis) {
        Digest digest = new Digest().add(analysis.choice().profile().name()).version("reading", BlockReader.VERSION);
        analysis.method().hashScores(digest);
        Arrays.stream(Detector.values())
                .forEach(detector ->
                        digest.add(analysis.observation().fixedAsd(detector).orElse(new float[0])));
        return addChannels(digest, analysis).key();
    }

    /** The first release named its store for the whole method and all the files. Such a store is used wherever it is found. */
    private static String releasedKey(Analysis analysis, Map<String, String> hashes) {
        Digest digest = addChannels(
                new Digest()
                        .add(Analysis.scoring(analysis.method(), analysis.observation())
                                .hex()),
                analysis);
        for (Detector detector : Detector.values()) {
            digest.add(analysis.strain().files(detector).stream()
                    .map(file -> hashes.getOrDefault(file.toAbsolutePath().toString(), ""))
                    .sorted()
                    .collect(Collectors.joining()));
        }
        return digest.key();
    }

    private static Digest addChannels(Digest digest, Analysis analysis) {
        return digest.add(analysis.settings().text("input.channel-h1"))
                .add(analysis.settings().text("input.channel-l1"));
    }

    /** A name for some blocks' scores, and all that they depend on. */
    public String nameOf(List<Block> blocks) {
        return new Digest()
                .add(key)
                .add(blocks.stream().map(source.store()::name).toList())
                .key();
    }
}
