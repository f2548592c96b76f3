package covey.cli;

import static java.util.Objects.requireNonNullElse;

import covey.provision.BundledFirmware;
import covey.provision.FleetFolder;
import covey.provision.ServiceClient;
import covey.provision.Update;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "update",
        description = "Send the firmware and the fleet file, signed, to disarmed robots. The station must be running.")
final class UpdateCommand implements Callable<Integer> {
    /** More would only share the same channel. */
    private static final int AT_ONCE = 16;

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(names = "--robot", paramLabel = "ID", split = ",", description = "Only these. Default: all.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--firmware", paramLabel = "JAR", description = "Default: the one that came with this station.")
    private @Nullable Path jar;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        FleetFolder folder = FleetFolder.open(service.folder);
        ids.forEach(folder::robot);
        Update update = new Update(folder, jar == null ? BundledFirmware.jar() : jar);
        ExecutorService workers = Executors.newFixedThreadPool(AT_ONCE);
        try (ServiceClient line = service.open(folder)) {
            List<CompletableFuture<Update.Result>> begun = (ids.isEmpty()
                            ? folder.fleet().ids()
                            : ids)
                    .stream()
                            .distinct()
                            .map(id -> CompletableFuture.supplyAsync(
                                    () -> update.apply(line, id, news -> terminal.say(id + ": " + news)), workers))
                            .toList();
            List<Update.Result> results =
                    begun.stream().map(CompletableFuture::join).toList();
            terminal.result(
                    Map.of("robots", results),
                    () -> Terminal.table(results.stream()
                            .map(each -> List.of(
                                    each.id(),
                                    each.result()
                                            .name()
                                            .toLowerCase(Locale.ROOT)
                                            .replace('_', ' '),
                                    requireNonNullElse(each.reason(), "")))
                            .toList()));
            return results.stream().allMatch(each -> each.reason() == null) ? 0 : Covey.FAILED;
        } finally {
            workers.shutdownNow();
        }
    }
}
