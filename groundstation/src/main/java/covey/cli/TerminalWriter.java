package covey.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** A standard error that a person is watching, and so the only one that gets progress bars. */
final class TerminalWriter extends PrintWriter {
    private TerminalWriter() {
        super(System.err, true, UTF_8);
    }

    static PrintWriter standardError() {
        return isTerminal(2) ? new TerminalWriter() : new PrintWriter(System.err, true, UTF_8);
    }

    /** Java can ask only about standard input and output together, so Linux is asked where it can be. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException e) {
            return System.console() != null;
        }
    }
}
