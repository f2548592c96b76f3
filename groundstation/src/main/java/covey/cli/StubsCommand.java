package covey.cli;

import static covey.input.BadInputException.require;

import covey.input.TextFile;
import covey.storage.SafeFiles;
import covey.usercode.PythonProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "stubs",
        description = "Write covey.pyi, so that an editor completes 'now.' in a Python rule or controller.")
final class StubsCommand implements Callable<Integer> {
    private static final String NAME = "covey.pyi";

    @Parameters(
            paramLabel = "FOLDER",
            arity = "0..1",
            description = "The folder of your Python file. Default: this one.")
    private Path folder = Path.of("");

    @Mixin
    private Terminal terminal = new Terminal();

    /** The module that the user's code runs against is fully annotated, so it is its own stub, and the two cannot differ. */
    static Path write(Path folder) {
        String text = PythonProcess.resource("covey.py");
        Path file = folder.resolve(NAME);
        require(
                !Files.exists(file) || TextFile.read(file).startsWith(text.substring(0, text.indexOf('.'))),
                file + " is not Covey's. Move it away first.");
        return SafeFiles.save(file, text);
    }

    @Override
    public Integer call() {
        Path file = write(folder).toAbsolutePath();
        terminal.result(
                Map.of("stubs", file.toString()),
                () -> "Wrote " + file
                        + ". In your file, write 'from covey import Exchange' and 'def update(self, now: Exchange)'.");
        return 0;
    }
}
