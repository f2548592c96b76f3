package covey.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.input.BadInputException;
import covey.message.Json;
import covey.storage.SafeFiles;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each run's result, kept as soon as it is known, so that a sweep can go on where it was interrupted. It is lines of JSON:
 * a heading, and then the scalar keys of one run on each. Only their places in the file are held in memory.
 */
public final class SweepJournal implements AutoCloseable {
    public static final String NAME = "progress.jsonl";

    private static final int VERSION = 1;

    private final Path path;
    private final byte[] heading;
    private final RandomAccessFile file;
    private final FileChannel lock;
    private final long[] starts;
    private final int[] lengths;

    /** The digest is of all that decides the results. A journal with another is refused, unless it is to be replaced. */
    public SweepJournal(Path folder, String digest, int total, boolean fresh) throws IOException {
        path = Files.createDirectories(folder).resolve(NAME);
        starts = new long[total];
        lengths = new int[total];
        heading = ("{\"sweep\":" + VERSION + ",\"digest\":\"" + digest + "\"}\n").getBytes(UTF_8);
        // The journal itself is replaced at the start and at the end, so it cannot carry the lock.
        lock = FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (!tryLock()) {
                throw new BadInputException(
                        "Another sweep is writing to " + folder + ". Wait for it, or name another folder.");
            }
            if (fresh || !Files.exists(path)) {
                begin(folder, fresh);
            }
            long whole = index();
            file = new RandomAccessFile(path.toFile(), "rw");
            file.setLength(whole);
        } catch (IOException | BadInputException e) {
            lock.close();
            throw e;
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    /** An earlier sweep's tables go first, so that they are never taken for this one's. */
    private void begin(Path folder, boolean fresh) throws IOException {
        for (String name : List.of("runs.csv", "summary.csv", "sweep.html")) {
            if (!fresh && Files.exists(folder.resolve(name))) {
                throw new BadInputException(
                        folder + " already holds a " + name + ". Name another folder, or add --fresh to replace it.");
            }
            Files.deleteIfExists(folder.resolve(name));
        }
        SafeFiles.replace(path, heading);
    }

    /** How many runs it holds. */
    public synchronized long count() {
        return Arrays.stream(lengths).filter(length -> length > 0).count();
    }

    /** Gives the length of what is whole. A line that a kill cut short is run again. */
    private long index() throws IOException {
        try (InputStream lines = new BufferedInputStream(Files.newInputStream(path))) {
            return index(lines);
        }
    }

    private long index(InputStream lines) throws IOException {
        if (!Arrays.equals(lines.readNBytes(heading.length), heading)) {
            throw new BadInputException(
                    path.getParent()
                            + " holds a sweep of another fleet, or with other files, options or another release of Covey. Name another folder, or add --fresh to replace it.");
        }
        long whole = heading.length;
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = lines.read(); next >= 0; next = lines.read()) {
            line.write(next);
            if (next == '\n') {
                int run = runIn(line.toByteArray());
                if (run >= 0 && run < starts.length) {
                    starts[run] = whole;
                    lengths[run] = line.size();
                }
                whole += line.size();
                line.reset();
            }
        }
        return whole;
    }

    private static int runIn(byte[] line) {
        try {
            return Json.MAPPER.readTree(line).path("run").asInt(-1);
        } catch (IOException damaged) {
            return -1;
        }
    }

    public synchronized boolean has(int run) {
        return lengths[run] > 0;
    }

    /** Lists and sections are left out. */
    public synchronized void put(int run, ObjectNode result) {
        ObjectNode row = Json.MAPPER.createObjectNode().put("run", run);
        result.properties().stream()
                .filter(key -> key.getValue().isValueNode())
                .forEach(key -> row.set(key.getKey(), key.getValue()));
        try {
            byte[] line = (row + "\n").getBytes(UTF_8);
            starts[run] = file.length();
            file.seek(starts[run]);
            file.write(line);
            lengths[run] = line.length;
        } catch (IOException e) {
            throw SafeFiles.unwritable(path);
        }
    }

    /** Null for a run that was not made. */
    synchronized @Nullable ObjectNode get(int run) throws IOException {
        return has(run) ? ((ObjectNode) Json.MAPPER.readTree(lineOf(run))).without("run") : null;
    }

    private byte[] lineOf(int run) throws IOException {
        byte[] line = new byte[lengths[run]];
        file.seek(starts[run]);
        file.readFully(line);
        return line;
    }

    /** Closes it with its lines in order, so that the file does not depend on which core finished first. */
    public synchronized void finish() throws IOException {
        Path sorted = path.resolveSibling("." + NAME + ".draft");
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(sorted))) {
            out.write(heading);
            for (int run = 0; run < starts.length; run++) {
                out.write(lineOf(run));
            }
        }
        file.close();
        SafeFiles.rename(sorted, path);
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            file.close();
        }
    }
}
