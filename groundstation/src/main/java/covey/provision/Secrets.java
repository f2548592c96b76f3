package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Files for their owner alone, where the file system has such a notion. */
final class Secrets {
    private Secrets() {}

    static void save(Path file, String text) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            SafeFiles.replace(
                    file,
                    out -> out.write(text.getBytes(UTF_8)),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            SafeFiles.save(file, text);
        }
    }

    static void keepPrivate(Path path) throws IOException {
        if (Files.getFileStore(path).supportsFileAttributeView("posix")) {
            Files.setPosixFilePermissions(
                    path, PosixFilePermissions.fromString(Files.isDirectory(path) ? "rwx------" : "rw-------"));
        }
    }
}
