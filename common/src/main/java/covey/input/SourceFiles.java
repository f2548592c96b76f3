package covey.input;

import covey.storage.Digest;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Reads the files that a document names, and notes each, so that one digest covers them all. */
public final class SourceFiles {
    /** The files that were read, and a digest of their contents in that order. */
    public record Listing(List<Path> paths, String digest) {}

    private final Path folder;
    private final Map<Path, byte[]> contents;
    private final Set<Path> read = new LinkedHashSet<>();

    public SourceFiles(Path folder) {
        this(folder, new ConcurrentHashMap<>());
    }

    private SourceFiles(Path folder, Map<Path, byte[]> contents) {
        this.folder = folder;
        this.contents = contents;
    }

    /** For reading another document, which sees each file as it was when any of them first read it. */
    public SourceFiles again() {
        return new SourceFiles(folder, contents);
    }

    /** Where names are looked for. */
    public Path folder() {
        return folder;
    }

    public byte[] bytes(Path file) {
        byte[] bytes = contents.computeIfAbsent(file, TextFile::bytes);
        read.add(file);
        return bytes;
    }

    public String text(Path file) {
        return TextFile.of(bytes(file));
    }

    public Listing listing() {
        String digests = read.stream().map(file -> Digest.of(bytes(file))).collect(Collectors.joining());
        return new Listing(List.copyOf(read), Digest.of(digests));
    }
}
