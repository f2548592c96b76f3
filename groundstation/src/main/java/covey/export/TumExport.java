package covey.export;

import static java.util.Objects.requireNonNull;

import covey.geometry.Pose;
import covey.reference.Reference;
import covey.storage.SafeFiles;
import covey.trial.TrialReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A folder of TUM trajectories, {@code time x y z qx qy qz qw}: one file per robot, one for its truth, and one for its reference track. */
public final class TumExport {
    private static final int BUFFERED_CHARACTERS = 1 << 15;

    private final Path folder;
    /** Buffered here, since a fleet has more files than a process may keep open. */
    private final Map<Path, StringBuilder> unwritten = new TreeMap<>();

    private final Map<String, String> stems = new HashMap<>();
    private final Map<String, Integer> stemCounts = new HashMap<>();

    private TumExport(Path folder) {
        this.folder = folder;
    }

    /** Nothing in the folder is replaced until all is written, and the check has passed each file. */
    public static void write(TrialReader trial, @Nullable Reference reference, Path folder, Consumer<Path> check)
            throws IOException {
        Path drafts = Files.createTempDirectory(Files.createDirectories(folder), ".draft");
        try {
            writeAll(trial, reference, drafts);
            List<Path> written = SafeFiles.list(drafts);
            written.forEach(draft -> check.accept(folder.resolve(draft.getFileName())));
            for (Path draft : written) {
                SafeFiles.rename(draft, folder.resolve(draft.getFileName()));
            }
        } finally {
            SafeFiles.delete(drafts);
        }
    }

    /** Ids never hold '%' or '~', so no robot's file can be another's truth or reference, even where letter case is ignored. */
    private String stemOf(String robot) {
        return stems.computeIfAbsent(robot, id -> {
            String stem = id.replaceAll("[^\\w.-]", "_").replaceFirst("(?i)\\.(truth|reference)$", "%2E$1");
            int count = stemCounts.merge(stem.toLowerCase(Locale.ROOT), 1, Integer::sum);
            return count == 1 ? stem : stem + "~" + count;
        });
    }

    private static void writeAll(TrialReader trial, @Nullable Reference reference, Path folder) {
        TumExport export = new TumExport(folder);
        trial.eachSample(sample -> {
            String name = export.stemOf(sample.snapshot().robot());
            if (sample.located()) {
                export.add(
                        name + ".txt",
                        sample.seconds(),
                        sample.snapshot().estimate().pose());
            }
            Reference.Point point =
                    reference == null ? null : reference.at(sample.snapshot().robot(), sample.seconds());
            if (point != null) {
                export.add(name + ".reference.txt", sample.seconds(), point.pose());
            }
            if (sample.snapshot().truth() != null) {
                export.add(
                        name + ".truth.txt", sample.seconds(), sample.snapshot().truth());
            }
        });
        export.unwritten.keySet().forEach(export::flush);
    }

    private void add(String name, double seconds, Pose pose) {
        Placement at = Placement.of(pose);
        StringBuilder lines = unwritten.computeIfAbsent(folder.resolve(name), file -> new StringBuilder());
        lines.append(String.format(
                Locale.ROOT,
                "%.6f %.9f %.9f %.9f 0 0 %.9f %.9f\n",
                seconds,
                at.position().x(),
                at.position().y(),
                at.position().z(),
                at.orientation().z(),
                at.orientation().w()));
        if (lines.length() > BUFFERED_CHARACTERS) {
            flush(folder.resolve(name));
        }
    }

    private void flush(Path file) {
        StringBuilder lines = requireNonNull(unwritten.get(file));
        try {
            Files.writeString(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            lines.setLength(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
