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
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Each run's result, kept as soon as it is known, so that a sweep can go on where it was interrupted. It is lines of JSON: a heading,
 * and then the scalar keys and the curves of one run on each. Only their places in the file are held in memory. A shard writes a file
 * of its own in the same form, and the whole sweep takes those in.
 */
public final class SweepJournal implements AutoCloseable {
    public static final String NAME = "progress.jsonl";
    public static final String LOGS = "logs";
    static final String CURVES = "curves";
    private static final List<String> RESULTS = List.of("runs.csv", "summary.csv", "curves.csv", "sweep.html");
    private static final int VERSION = 2;

    private final Path folder;
    private final Path path;
    private final byte[] heading;
    private final RandomAccessFile file;
    private final FileChannel lock;
    private final BitSet done = new BitSet();
    private final long[] starts;
    private final int[] lengths;

    private interface LineReader {
        void take(int run, long start, byte[] line) throws IOException;
    }

    /** The digest is of all that decides the results. A journal with another is refused, unless it is to be replaced. */
    public SweepJournal(Path folder, String digest, int total, boolean fresh, @Nullable Shard shard)
            throws IOException {
        this.folder = Files.createDirectories(folder);
        path = folder.resolve(shard == null ? NAME : "shard-" + shard.index() + "-of-" + shard.count() + ".jsonl");
        starts = new long[total];
        lengths = new int[total];
        heading = ("{\"sweep\":" + VERSION + ",\"digest\":\"" + digest + "\"}\n").getBytes(UTF_8);
        // The journal itself is replaced at the start and at the end, so it cannot carry the lock.
        lock = FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (!tryLock(shard)) {
                throw new BadInputException(
                        "Another sweep is writing to " + folder + ". Wait for it, or name another folder.");
            }
            file = open(fresh, shard == null);
        } catch (IOException | BadInputException e) {
            lock.close();
            throw e;
        }
    }

    /** A shard locks one byte, and a whole sweep all of them. */
    private boolean tryLock(@Nullable Shard shard) throws IOException {
        try {
            return (shard == null ? lock.tryLock() : lock.tryLock(shard.serial(), 1, false)) != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private RandomAccessFile open(boolean fresh, boolean isWhole) throws IOException {
        Path main = folder.resolve(NAME);
        if (fresh) {
            // An earlier sweep's tables go first, so that they are never taken for this one's.
            for (Path old : Stream.of(
                            RESULTS.stream().map(folder::resolve),
                            named(folder, "shard-*-of-*.jsonl").stream(),
                            named(folder.resolve(LOGS), "run-*.db*").stream(),
                            Stream.of(main))
                    .flatMap(paths -> paths)
                    .toList()) {
                Files.deleteIfExists(old);
            }
        }
        for (String name : RESULTS) {
            if (!Files.exists(main) && Files.exists(folder.resolve(name))) {
                throw new BadInputException(
                        folder + " already holds a " + name + ". Name another folder, or add --fresh to replace it.");
            }
        }
        List<Path> others = Stream.concat(
                        named(folder, "shard-*-of-*.jsonl").stream(),
                        Stream.of(main).filter(Files::exists))
                .filter(other -> !other.equals(path))
                .toList();
        for (Path other : others) {
            read(other, isWhole ? null : (run, start, line) -> done.set(run));
        }
        if (!Files.exists(path)) {
            SafeFiles.replace(path, heading);
        }
        long wholeBytes = read(path, (run, start, line) -> note(run, start, line.length));
        RandomAccessFile opened = new RandomAccessFile(path.toFile(), "rw");
        opened.setLength(wholeBytes);
        for (Path shard : isWhole ? others : List.<Path>of()) {
            read(shard, (run, start, line) -> append(opened, run, line));
            opened.getFD().sync();
            Files.delete(shard);
        }
        return opened;
    }

    private static List<Path> named(Path in, String glob) throws IOException {
        if (!Files.isDirectory(in)) {
            return List.of();
        }
        try (DirectoryStream<Path> found = Files.newDirectoryStream(in, glob)) {
            return StreamSupport.stream(found.spliterator(), false).sorted().toList();
        }
    }

    /** Gives the length of what is whole, since a kill may have cut a line short. With no reader, only the heading is checked. */
    private long read(Path journal, @Nullable LineReader reader) throws IOException {
        try (InputStream lines = new BufferedInputStream(Files.newInputStream(journal))) {
            if (!Arrays.equals(lines.readNBytes(heading.length), heading)) {
                throw new BadInputException(
                        folder
                                + " holds a sweep of another fleet, or with other files, options or another release of Covey. Name another folder, or add --fresh to replace it.");
            }
            long whole = heading.length;
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            for (int next = lines.read(); next >= 0 && reader != null; next = lines.read()) {
                line.write(next);
                if (next == '\n') {
                    int run = runIn(line.toByteArray());
                    if (run >= 0 && run < starts.length) {
                        reader.take(run, whole, line.toByteArray());
                    }
                    whole += line.size();
                    line.reset();
                }
            }
            return whole;
        }
    }

    private static int runIn(byte[] line) {
        try {
            return Json.MAPPER.readTree(line).path("run").asInt(-1);
        } catch (IOException damaged) {
            return -1;
        }
    }

    private void note(int run, long start, int length) {
        starts[run] = start;
        lengths[run] = length;
        done.set(run);
    }

    private void append(RandomAccessFile to, int run, byte[] line) throws IOException {
        long start = to.length();
        to.seek(start);
        to.write(line);
        note(run, start, line.length);
    }

    public synchronized boolean has(int run) {
        return done.get(run);
    }

    /** Lists and sections are left out, except the curves. */
    public synchronized void put(int run, ObjectNode result) {
        ObjectNode row = Json.MAPPER.createObjectNode().put("run", run);
        result.properties().stream()
                .filter(key -> key.getValue().isValueNode() || key.getKey().equals(CURVES))
                .forEach(key -> row.set(key.getKey(), key.getValue()));
        try {
            append(file, run, (row + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw SafeFiles.unwritable(path);
        }
    }

    /** Null for a run that was not made. */
    synchronized @Nullable ObjectNode get(int run) throws IOException {
        return lengths[run] > 0 ? ((ObjectNode) Json.MAPPER.readTree(lineOf(run))).without("run") : null;
    }

    private byte[] lineOf(int run) throws IOException {
        byte[] line = new byte[lengths[run]];
        file.seek(starts[run]);
        file.readFully(line);
        return line;
    }

    /** Closes it with its lines in order, so that the file does not depend on which core or shard finished first. */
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
