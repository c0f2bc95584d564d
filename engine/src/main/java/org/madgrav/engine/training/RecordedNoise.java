package org.madgrav.engine.training;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.madgrav.engine.conditioning.SpectrumFiles;
import org.madgrav.engine.conditioning.WhiteningSettings;
import org.madgrav.engine.gwosc.Catalog;
import org.madgrav.engine.gwosc.CatalogEvent;
import org.madgrav.engine.gwosc.GwoscInput;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.Fields;
import org.madgrav.engine.scoring.Block;
import org.madgrav.engine.scoring.Observation;
import org.madgrav.engine.scoring.Plan;
import org.madgrav.engine.scoring.StrainInput;
import org.madgrav.engine.settings.Settings;
import org.madgrav.engine.settings.Spelling;
import org.madgrav.engine.strain.Detector;
import org.madgrav.engine.strain.Segment;
import org.madgrav.engine.strain.Segments;
import org.madgrav.engine.strain.input.StrainPair;
import org.madgrav.engine.work.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The user's strain, less what its quality flags and known events rule out, and split by time. */
record RecordedNoise(StrainPair strain, Observation observation, Map<Split, List<Block>> splits, String identity)
        implements NoiseSource {
    private static final Logger LOG = LoggerFactory.getLogger(RecordedNoise.class);

    static RecordedNoise open(Settings settings, Workers workers) {
        StrainPair strain = StrainInput.open(settings);
        try {
            strain.warnings().forEach(LOG::warn);
            Observation observation =
                    StrainInput.observation(settings, strain.h1(), strain.l1(), SpectrumFiles.FULL_BAND_HZ, LOG::warn);
            List<Segment> quiet = Segments.subtract(observation.plan().segments(), aroundEvents(settings));
            Map<Split, List<Block>> splits = split(quiet, settings);
            List<Path> files = Stream.of(
                            strain.h1().files(),
                            strain.l1().files(),
                            settings.paths("input.psd-h1"),
                            settings.paths("input.psd-l1"))
                    .flatMap(List::stream)
                    .toList();
            String identity = Fields.spell(workers.map("hashing", files, Digest::ofFile))
                    + settings.render(key -> key.startsWith("input.channel"));
            return new RecordedNoise(strain, observation, splits, identity);
        } catch (RuntimeException e) {
            strain.close();
            throw e;
        }
    }

    private static List<Segment> aroundEvents(Settings settings) {
        int margin = settings.integer("training.recorded.event-margin-seconds", 1, 100_000);
        Stream<Catalog> catalogs = Stream.concat(
                Stream.of("training.recorded.catalogs", "catalog.file")
                        .flatMap(key -> settings.paths(key).stream())
                        .map(Catalog::read),
                StrainInput.gwosc(settings).map(GwoscInput::catalog).stream());
        List<Segment> spans = Stream.concat(
                        catalogs.flatMap(catalog -> catalog.events().stream()).map(CatalogEvent::gps),
                        Arrays.stream(settings.numbers("training.recorded.events-gps", 0, 1e10))
                                .boxed())
                .map(gps -> new Segment((long) Math.floor(gps) - margin, (long) Math.ceil(gps) + margin))
                .toList();
        if (spans.isEmpty()) {
            LOG.warn(
                    "No known events are listed, so any in this strain will be learnt as noise. Set training.recorded.catalogs or events-gps.");
        }
        return Segments.merge(spans);
    }

    /** Cuts the time into three consecutive parts before it is cut into blocks, since neighbouring blocks overlap. */
    static Map<Split, List<Block>> split(List<Segment> quiet, Settings settings) {
        double[] shares = settings.numbers("training.recorded.shares", 1e-6, 1e6);
        if (shares.length != Split.values().length) {
            throw new BadInputException("training.recorded.shares", "must be [training, validation, calibration]");
        }
        double perShare = Segments.totalSeconds(quiet) / Arrays.stream(shares).sum();
        Map<Split, List<Block>> splits = new EnumMap<>(Split.class);
        List<Segment> rest = quiet;
        int index = 0;
        for (Split split : Split.values()) {
            List<Segment> part = first(rest, Math.round(shares[index++] * perShare));
            rest = Segments.subtract(rest, part);
            int shortest = settings.integer("input.min-segment-seconds", 4, Integer.MAX_VALUE);
            int blockSeconds = WhiteningSettings.from(settings).blockSeconds();
            List<Block> all = Segments.atLeast(part, shortest).stream()
                    .flatMap(segment -> Plan.blocks(segment, blockSeconds))
                    .toList();
            if (all.isEmpty()) {
                throw new BadInputException(
                        "--h1 and --l1",
                        "the " + Segments.totalSeconds(quiet) + " s that are clear of known events leave no " + shortest
                                + " s for " + Spelling.of(split));
            }
            int count = Math.min(all.size(), split.blocks(settings));
            IntStream evenlySpaced = IntStream.range(0, count).map(i -> (int) ((i + 0.5) * all.size() / count));
            splits.put(split, evenlySpaced.mapToObj(all::get).toList());
        }
        return splits;
    }

    private static List<Segment> first(List<Segment> segments, long seconds) {
        List<Segment> taken = new ArrayList<>();
        long wanted = seconds;
        for (Segment segment : segments) {
            if (wanted > 0) {
                taken.add(new Segment(segment.start(), Math.min(segment.end(), segment.start() + wanted)));
                wanted -= segment.seconds();
            }
        }
        return taken;
    }

    @Override
    public String description() {
        List<Segment> used = Segments.merge(
                splits.values().stream().flatMap(List::stream).map(Block::span).toList());
        return "Recorded strain: " + Segments.totalSeconds(used) + " s of H1 and L1 between GPS "
                + used.get(0).start() + " and " + used.get(used.size() - 1).end() + ", with simulated signals.";
    }

    @Override
    public List<Block> blocks(Split split) {
        return Objects.requireNonNull(splits.get(split));
    }

    @Override
    public Stretch stretch(Block block, Detector detector) {
        return new Stretch(observation.strain(detector), observation.fixedAsd(detector), Set.of());
    }

    @Override
    public Settings calibrationInput(Settings settings, Path folder, Workers workers) {
        Path list = folder.resolve("calibration-segments.txt");
        String lines = blocks(Split.CALIBRATION).stream()
                .map(block -> block.span().start() + " " + block.span().end() + "\n")
                .collect(Collectors.joining());
        AtomicFiles.write(list, lines.getBytes(StandardCharsets.UTF_8));
        return settings.with("input.segments", List.of(list.toString()));
    }

    @Override
    public void close() {
        strain.close();
    }
}
