package covey.cli;

import static covey.input.BadInputException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import covey.provision.FleetFolder;
import covey.provision.ServiceClient;
import covey.storage.Digest;
import covey.storage.SafeFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "logs", description = "Fetch a disarmed robot's logs of its inputs, for 'covey replay'.")
final class LogsCommand implements Callable<Integer> {
    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(names = "--robot", paramLabel = "ID", required = true, description = "Whose logs.")
    private String id = "";

    @Option(names = "--last", paramLabel = "N", description = "How many of its latest boots. Default: 1.")
    private int last = 1;

    @Option(names = "--out", paramLabel = "DIR", description = "Where to put them. Default: trials/.")
    private Path out = Path.of("trials");

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(last > 0, "--last must be above 0.");
        FleetFolder folder = FleetFolder.open(service.folder);
        folder.robot(id);
        try (ServiceClient line = service.open(folder)) {
            List<String> names = new String(line.fetch(id, "logs"), UTF_8)
                    .lines()
                    .filter(name -> name.matches("\\w[\\w.]*"))
                    .toList();
            List<String> saved = names.stream()
                    .skip(Math.max(0, names.size() - last))
                    .map(name -> save(name, line.fetch(id, name)).toString())
                    .toList();
            terminal.result(
                    Map.of("logs", saved), () -> saved.isEmpty() ? id + " has no logs." : String.join("\n", saved));
        }
        return 0;
    }

    /** A replaced card numbers its logs afresh, so the name also tells the life, by how its log begins. */
    private Path save(String name, byte[] log) {
        return SafeFiles.save(
                out.resolve(id + "-"
                        + name.replaceFirst(
                                "\\.", "-" + Digest.of(Arrays.copyOf(log, 256)).substring(0, 6) + ".")),
                log);
    }
}
