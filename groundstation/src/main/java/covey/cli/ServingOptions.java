package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.input.BadInputException;
import covey.link.Credentials;
import covey.provision.Authority;
import covey.trial.TrialLog;
import covey.web.StationServer;
import covey.web.StationService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Where a station serves its page, and where it logs. */
final class ServingOptions {
    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The page's port. Default: " + StationServer.DEFAULT_PORT + ".")
    private @Nullable Integer port;

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            description = "Serve the page beyond this machine, as on 0.0.0.0. Callers then need the token.")
    private String host = StationServer.LOOPBACK;

    @Option(names = "--token", paramLabel = "TEXT", description = "That token. Default: COVEY_TOKEN, or a fresh one.")
    private @Nullable String token = System.getenv("COVEY_TOKEN");

    @Option(names = "--log", paramLabel = "FILE", description = "The trial log. Default: a new file in trials/.")
    private @Nullable Path log;

    @Option(
            names = "--https",
            description = "Serve the page by HTTPS even on this machine alone. With --listen, that is the default.")
    private boolean https;

    @Option(
            names = "--http",
            description = "With --listen, serve plain HTTP. Anyone on the network can then read the token.")
    private boolean http;

    TrialLog openLog(Fleet fleet, String source) {
        return new TrialLog(log == null ? TrialLog.freshPath(fleet.name()) : log, fleet, source, TrialLog.Pace.LIVE);
    }

    /** A flexible station takes any free port if the usual one is busy and no other was asked for. */
    StationServer serve(StationService served, @Nullable Authority authority, TrialLog trial, boolean flexible) {
        require(!(https && http), "--http and --https contradict each other. Keep one.");
        boolean local = StationServer.isLoopback(host);
        Credentials certificate = !https && (local || http)
                ? null
                : authority == null ? Authority.selfSignedForPage(ownNames()) : authority.forPage(ownNames());
        require(
                token == null || token.matches("[\\w-]{12,}"),
                "The token is too easy to guess, or cannot stand in an address. Use 12 or more letters, digits, '_' or '-'.");
        String needed = token != null || local ? token : UUID.randomUUID().toString();
        Path folder = trial.file().toAbsolutePath().resolveSibling("");
        try {
            return new StationServer(
                    served,
                    folder,
                    new StationServer.Listener(
                            host, requireNonNullElse(port, StationServer.DEFAULT_PORT), needed, certificate));
        } catch (BadInputException taken) {
            if (port != null || !flexible) {
                throw taken;
            }
            return new StationServer(served, folder, new StationServer.Listener(host, 0, needed, certificate));
        }
    }

    /** Every name by which another machine may reach this one. */
    private Set<String> ownNames() {
        Set<String> names = new TreeSet<>(List.of("localhost", StationServer.LOOPBACK, host));
        try {
            NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .forEach(address -> names.add(address.getHostAddress().replaceFirst("%.*", "")));
            String own = InetAddress.getLocalHost().getHostName();
            names.addAll(List.of(own, own.replaceFirst("\\..*", "") + ".local"));
        } catch (IOException e) {
            LoggerFactory.getLogger(ServingOptions.class).debug("this machine has no name of its own", e);
        }
        return names;
    }
}
