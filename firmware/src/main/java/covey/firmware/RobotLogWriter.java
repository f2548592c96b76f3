package covey.firmware;

import static java.util.Objects.requireNonNullElse;

import covey.link.Daemons;
import covey.message.Json;
import covey.storage.SafeFiles;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes this life's log on a thread of its own. A replay must begin at the boot, so it is earlier lives that make
 * room, and a life that fills half of the budget is logged no further.
 */
final class RobotLogWriter implements Recorder {
    private static final int MOST_WAITING = 2000;
    private static final int MOST_LIVES = 200;
    private static final int LINES_PER_FLUSH = 100;
    private static final long FLUSH_NANOS = 500_000_000;

    private final BlockingQueue<Step> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
    private volatile @Nullable String trouble;

    RobotLogWriter(Path folder, long budgetBytes, RobotLog.Heading heading) {
        Daemons.start("covey-log", () -> {
            try {
                write(makeRoom(folder, budgetBytes / 2), budgetBytes / 2, heading);
            } catch (IOException | RuntimeException e) {
                trouble = "its log cannot be written: " + e.getMessage();
            }
            waiting.clear();
        });
    }

    /** The oldest first. They are numbered, since a board does not know the date. */
    static List<Path> logsIn(Path folder) throws IOException {
        return SafeFiles.list(folder).stream()
                .filter(file -> file.getFileName().toString().matches("\\d{9}" + Pattern.quote(RobotLog.ENDING)))
                .toList();
    }

    private static Path makeRoom(Path folder, long keptBytes) throws IOException {
        List<Path> logs = logsIn(Files.createDirectories(folder));
        long bytes = 0;
        for (int index = logs.size() - 1; index >= 0; index--) {
            bytes += Files.size(logs.get(index));
            if (bytes > keptBytes || logs.size() - index >= MOST_LIVES) {
                Files.delete(logs.get(index));
            }
        }
        long last = logs.isEmpty()
                ? 0
                : Long.parseLong(
                        logs.get(logs.size() - 1).getFileName().toString().substring(0, 9));
        return folder.resolve(String.format(Locale.ROOT, "%09d", last + 1) + RobotLog.ENDING);
    }

    private void write(Path file, long mostBytes, RobotLog.Heading heading) throws IOException {
        // The rest is room for what the compressor still holds.
        long fullBytes = mostBytes - Math.min(mostBytes / 2, 1 << 20);
        try (FileOutputStream disk = new FileOutputStream(file.toFile());
                OutputStream out = new GZIPOutputStream(disk, 8192, true)) {
            append(out, heading);
            long bytes = 0;
            while (bytes < fullBytes && (trouble == null || !waiting.isEmpty())) {
                LockSupport.parkNanos(FLUSH_NANOS);
                for (int count = waiting.size(); count > 0 && bytes < fullBytes; count--) {
                    append(out, RobotLog.Line.of(waiting.remove()));
                    if (count % LINES_PER_FLUSH == 1) {
                        out.flush();
                        bytes = disk.getChannel().position();
                    }
                }
                disk.getFD().sync();
            }
        }
        trouble = requireNonNullElse(trouble, "its log is full");
    }

    private static void append(OutputStream out, Object line) throws IOException {
        out.write(Json.MAPPER.writeValueAsBytes(line));
        out.write('\n');
    }

    @Override
    public void record(Step step) {
        if (trouble == null && !waiting.offer(step)) {
            trouble = "its disk is too slow for its log";
        }
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }
}
