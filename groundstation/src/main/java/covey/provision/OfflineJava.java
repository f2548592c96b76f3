package covey.provision;

import covey.input.BadInputException;
import covey.storage.SafeFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.ar.ArArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** The Java that {@code --java} names. What a board could not run is refused here, where someone is watching. */
final class OfflineJava {
    private static final String ADVICE =
            " Name the .tar.gz of Java 17 or later for Linux on aarch64, or a folder of arm64 .deb files.";
    private static final int OLDEST_VERSION = 17;
    private static final int BEGINNING_BYTES = 8192;
    private static final int ELF_MACHINE_OFFSET = 18;
    private static final int ELF_AARCH64 = 183;
    private static final Map<Integer, String> ELF_MACHINES = Map.of(3, "32-bit x86", 40, "32-bit ARM", 62, "x86-64");

    private OfflineJava() {}

    /** The files for the card, by their names there. */
    static Map<String, byte[]> read(Path java) throws IOException {
        List<Path> packages = SafeFiles.list(java).stream()
                .filter(file -> file.toString().endsWith(".deb"))
                .toList();
        if (packages.isEmpty() && !(Files.isRegularFile(java) && java.toString().matches(".*\\.(tar\\.gz|tgz)"))) {
            throw refusal(java, "holds no Java");
        }
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (Path file : packages.isEmpty() ? List.of(java) : packages) {
            try {
                byte[] content = Files.readAllBytes(file);
                if (packages.isEmpty()) {
                    checkRuntime(file, content);
                    files.put("runtime.tar.gz", content);
                } else {
                    checkPackage(file, content);
                    files.put(file.getFileName().toString().replaceAll("[^\\w.+-]", "_"), content);
                }
            } catch (IOException e) {
                throw new BadInputException(file + " is unreadable, cut short or damaged. Download it again.");
            }
        }
        return files;
    }

    private static void checkRuntime(Path file, byte[] content) throws IOException {
        Map<String, String> parts;
        try (InputStream tar = new GZIPInputStream(new ByteArrayInputStream(content))) {
            // The board drops the first folder of each name.
            parts = beginnings(tar, "[^/]+/(bin/java|release|lib/.*/libjvm\\.so)");
        }
        for (String part : parts.values()) {
            if (part.startsWith("\177ELF") && part.length() > ELF_MACHINE_OFFSET) {
                int machine = part.charAt(ELF_MACHINE_OFFSET);
                if (machine != ELF_AARCH64) {
                    throw refusal(file, "is a Java for " + ELF_MACHINES.getOrDefault(machine, "another processor"));
                }
            }
            if (part.contains("/ld-musl-")) {
                throw refusal(file, "is a Java for Alpine Linux");
            }
            Matcher version =
                    Pattern.compile("(?m)^JAVA_VERSION=\"(?:1\\.)?(\\d{1,4})").matcher(part);
            if (version.find() && Integer.parseInt(version.group(1)) < OLDEST_VERSION) {
                throw refusal(file, "is Java " + version.group(1));
            }
        }
        if (parts.keySet().stream().noneMatch(name -> name.endsWith("/bin/java"))) {
            throw refusal(file, "holds no Java for Linux: its top folder has no bin/java");
        }
    }

    private static void checkPackage(Path file, byte[] content) throws IOException {
        Matcher field = Pattern.compile("(?m)^Architecture:\\s*(\\S+)").matcher(control(content));
        Matcher name = Pattern.compile("_([a-z][a-z0-9]*)\\.deb$")
                .matcher(file.getFileName().toString());
        String architecture = field.find() ? field.group(1) : name.find() ? name.group(1) : "all";
        if (!architecture.matches("arm64|all")) {
            throw refusal(file, "is a package for " + architecture);
        }
    }

    private static String control(byte[] deb) throws IOException {
        String control = "";
        try (var members = new ArArchiveInputStream(new ByteArrayInputStream(deb))) {
            for (var member = members.getNextEntry(); member != null; member = members.getNextEntry()) {
                byte[] content = members.readAllBytes();
                String name = member.getName();
                if (content.length != member.getSize()) {
                    throw new IOException("not a whole Debian package");
                }
                if (name.matches("control\\.tar(\\.gz|\\.xz)?")) {
                    InputStream packed = new ByteArrayInputStream(content);
                    try (InputStream tar = name.endsWith(".xz")
                            ? new XZInputStream(packed)
                            : name.endsWith(".gz") ? new GZIPInputStream(packed) : packed) {
                        control = String.join(
                                "", beginnings(tar, "(\\./)?control").values());
                    }
                }
            }
        }
        return control;
    }

    /** How each file whose name matches begins, one character to a byte. It reads to the end, so that damage shows. */
    private static Map<String, String> beginnings(InputStream tar, String namePattern) throws IOException {
        Map<String, String> found = new LinkedHashMap<>();
        var entries = new TarArchiveInputStream(tar);
        for (var entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
            if (entry.getName().matches(namePattern)) {
                found.put(
                        entry.getName(), new String(entries.readNBytes(BEGINNING_BYTES), StandardCharsets.ISO_8859_1));
            }
        }
        tar.transferTo(OutputStream.nullOutputStream());
        return found;
    }

    private static BadInputException refusal(Path file, String cause) {
        return new BadInputException(file + " " + cause + "." + ADVICE);
    }
}
