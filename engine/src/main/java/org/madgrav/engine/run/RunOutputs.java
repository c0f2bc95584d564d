package org.madgrav.engine.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.madgrav.engine.followup.SkyMapFile;
import org.madgrav.engine.io.AtomicFiles;
import org.madgrav.engine.io.Digest;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.Json;
import org.madgrav.engine.io.SetAside;
import org.madgrav.engine.io.TextFiles;
import org.madgrav.engine.report.Figures;
import org.madgrav.engine.report.Sensitivity;

/**
 * Puts results into a run's folder, and sets aside whatever they would replace unless it can be made again. A hidden
 * ledger of hashes tells our files from those that a user wrote or edited. Only the folder's sole holder may use it.
 */
public final class RunOutputs {
    public static final String TIMINGS = "timings.json";

    private static final String LEDGER = ".written.json";
    private static final String STAGING = ".writing";
    private static final int FORMAT_VERSION = 1;

    /** What a search stages. If these are the same, so is the search. */
    private static final List<String> TABLES = List.of(
            RunFolder.SETTINGS,
            RunFolder.TRIGGERS,
            RunFolder.CANDIDATES,
            RunFolder.LOUDEST_BACKGROUND,
            RunFolder.TRANSIENTS,
            SkyMapFile.FOLDER,
            Figures.FILE,
            StoredBackground.FILE);

    /** The summary comes first, since a folder that has one must be whole. */
    private static final List<String> WHOLE_RUN = Stream.concat(
                    Stream.of(RunFolder.SUMMARY, RunFolder.REPORT, TIMINGS), TABLES.stream())
            .toList();

    /** Lines of run.conf that say how the work was done, or belong to other commands. */
    private static final Pattern NO_EFFECT = Pattern.compile("(threads|device|(gpu|cluster|node)\\.\\S+) = .*");

    /**
     * The ledger.
     *
     * @param search a hash of the last search's tables, as it wrote them
     * @param sha256 by name; empty for a working file
     */
    record Ledger(int formatVersion, String search, Map<String, String> sha256) {}

    private final Path folder;
    private final SetAside aside;
    private final Map<String, String> hashes = new TreeMap<>();
    private String search = "";

    RunOutputs(Path folder) {
        this.folder = folder;
        aside = new SetAside(folder);
        Json.find(folder.resolve(LEDGER), Ledger.class, FORMAT_VERSION).ifPresent(ledger -> {
            search = ledger.search;
            hashes.putAll(ledger.sha256);
        });
    }

    /** Where to write a file that {@link #replaceSearch} or {@link #replaceCampaign} will put in place. */
    public Path staged(String name) {
        return folder.resolve(STAGING).resolve(name);
    }

    /** The same for a folder, which is made empty. It is replaced, or set aside, as a whole. */
    public Path stagedFolder(String name) {
        AtomicFiles.deleteTree(staged(name));
        try {
            return Files.createDirectories(staged(name));
        } catch (IOException e) {
            throw AtomicFiles.unwritable(staged(name), e);
        }
    }

    /** Takes a name for a working file, which we then rewrite or delete freely. */
    public Path claim(String name) {
        if (!hashes.containsKey(name)) {
            aside.move(name);
            hashes.put(name, "");
            save();
        }
        return folder.resolve(name);
    }

    /** Deletes a working file, and gives its name back. */
    public void release(String name) {
        if (hashes.remove(name) != null) {
            AtomicFiles.delete(folder.resolve(name));
            save();
        }
    }

    /** Writes a file that follows from the others, so that our own earlier one need not be kept. */
    public void write(String name, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (!isOurs(name) && !SetAside.holds(folder.resolve(name), bytes)) {
            aside.move(name);
        }
        AtomicFiles.write(folder.resolve(name), bytes);
        hashes.put(name, Digest.ofBytes(bytes));
        save();
    }

    /**
     * Puts a search's staged tables in place, and leaves the folder without a summary. Another search's run is set aside
     * whole, with its campaign. The same search keeps its campaign.
     *
     * @return where anything has been set aside
     */
    public Optional<Path> replaceSearch() {
        String next = stagedSearch();
        boolean same = next.equals(search);
        // Without its JSON file, a table of one of these names is not a campaign's, and may be a simulation's truth.
        List<String> campaign = Sensitivity.FILES.stream()
                .filter(name -> exists(name) && (exists(Sensitivity.FILE) || isOurs(name)))
                .toList();
        boolean keepCampaign = same && campaign.contains(Sensitivity.FILE) && isOurs(RunFolder.CANDIDATES);
        List<String> precious = WHOLE_RUN.stream()
                .filter(name -> exists(name) && !(same && isOurs(name)) && !(TABLES.contains(name) && isAsStaged(name)))
                .toList();
        if ((!same && !precious.isEmpty()) || (!keepCampaign && !campaign.isEmpty())) {
            WHOLE_RUN.forEach(aside::move);
            campaign.forEach(aside::move);
            aside.copy(LEDGER);
            campaign.forEach(hashes::remove);
        } else {
            precious.forEach(aside::move);
        }
        Stream.of(RunFolder.SUMMARY, RunFolder.REPORT).map(folder::resolve).forEach(AtomicFiles::delete);
        search = next;
        // The campaign has filled in p_astro.
        place(TABLES.stream()
                .filter(name -> !(keepCampaign && name.equals(RunFolder.CANDIDATES)))
                .toList());
        return aside.place();
    }

    /** Puts a campaign's staged files in place, and the candidates with their p_astro. An earlier, other campaign is set aside. */
    public void replaceCampaign() {
        boolean candidatesWereOurs = isOurs(RunFolder.CANDIDATES);
        boolean hadCampaign = exists(Sensitivity.FILE);
        boolean edited = hashes.containsKey(RunFolder.CANDIDATES) && !candidatesWereOurs;
        boolean otherCandidates = (hadCampaign || edited) && !isAsStaged(RunFolder.CANDIDATES);
        if (otherCandidates) {
            aside.copy(RunFolder.CANDIDATES);
        }
        if (otherCandidates || Sensitivity.FILES.stream().anyMatch(name -> exists(name) && !isAsStaged(name))) {
            Sensitivity.FILES.forEach(aside::move);
        }
        if (isOurs(RunFolder.REPORT)) {
            AtomicFiles.delete(folder.resolve(RunFolder.REPORT));
        }
        List<String> names = new ArrayList<>(Sensitivity.FILES);
        names.add(RunFolder.CANDIDATES);
        // The JSON file says that a campaign is whole, so it comes last.
        Collections.reverse(names);
        place(names);
        if (!candidatesWereOurs) {
            // The user's edits are still in it.
            hashes.remove(RunFolder.CANDIDATES);
            save();
        }
    }

    private String stagedSearch() {
        Digest digest = new Digest();
        for (String name : TABLES) {
            digest.add(
                    name.equals(RunFolder.SETTINGS)
                            ? TextFiles.readString(staged(name))
                                    .lines()
                                    .filter(NO_EFFECT.asMatchPredicate().negate())
                                    .toList()
                            : hash(staged(name)));
        }
        return digest.hex();
    }

    private void place(List<String> names) {
        names.forEach(name -> hashes.put(name, hash(staged(name))));
        save();
        names.forEach(this::move);
        AtomicFiles.deleteTree(folder.resolve(STAGING));
    }

    private void move(String name) {
        Path target = folder.resolve(name);
        try {
            if (Files.isDirectory(staged(name)) && exists(name)) {
                // It is deleted with the staging folder, so that a crash cannot leave half of it in place.
                Files.move(target, stagedFolder("replaced").resolve(name));
            }
            Files.move(staged(name), target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw AtomicFiles.unwritable(target, e);
        }
    }

    private boolean exists(String name) {
        return Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    private boolean isOurs(String name) {
        return hashes.containsKey(name) && has(name, hashes.get(name));
    }

    private boolean isAsStaged(String name) {
        return has(name, hash(staged(name)));
    }

    private boolean has(String name, String hash) {
        return !hash.isEmpty() && hash(folder.resolve(name)).equals(hash);
    }

    /** A folder's covers its names and files. Empty for what cannot be read. */
    private static String hash(Path path) {
        if (!Files.isReadable(path)) {
            return "";
        }
        if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            return Files.isRegularFile(path) ? Digest.ofFile(path) : "";
        }
        Digest digest = new Digest();
        try (Stream<Path> files = Files.list(path)) {
            files.sorted().forEach(file -> digest.add(file.getFileName() + " " + hash(file)));
        } catch (IOException e) {
            throw InputFiles.unreadable(path, e);
        }
        return digest.hex();
    }

    private void save() {
        Json.write(folder.resolve(LEDGER), new Ledger(FORMAT_VERSION, search, hashes));
    }
}
