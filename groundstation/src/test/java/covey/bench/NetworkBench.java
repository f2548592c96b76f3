package covey.bench;

import covey.link.LiveLoop;
import covey.network.NamespaceNetwork;
import covey.storage.SafeFiles;
import covey.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Real processes in network namespaces, as root. With no argument it times each fault; with a number of minutes it soaks. */
public final class NetworkBench {
    private NetworkBench() {}

    public static void main(String[] arguments) throws Exception {
        for (boolean mosquitto : arguments.length > 0 ? List.of(false) : List.of(true, false)) {
            Path folder = Files.createTempDirectory("covey-bench");
            try (NamespaceNetwork campus = new NamespaceNetwork(folder, mosquitto, arguments.length > 0 ? 400 : 64)) {
                campus.switchOn();
                if (arguments.length > 0) {
                    soak(campus, new Processes(folder), Double.parseDouble(arguments[0]));
                } else {
                    time(campus, mosquitto);
                }
                System.out.printf(
                        "every log opens; wheels were driven for at most %.3f s after a lease arrived%n",
                        campus.cutPowerAndReadLogs());
            }
            SafeFiles.delete(folder);
        }
    }

    private static void time(NamespaceNetwork campus, boolean mosquitto) throws Exception {
        System.out.println(
                mosquitto
                        ? "Mosquitto, by address; seconds until all are back:"
                        : "Artemis, by mDNS; seconds until all are back:");
        for (double seconds : List.of(0.7, 1.5, 1.9, 3.0, 6.3, 20.0)) {
            System.out.printf(
                    "  cut for %.1f s: a robot %.2f, the station %.2f%n",
                    seconds, campus.cutAndRestore("r2", seconds), campus.cutAndRestore("station", seconds));
        }
        for (int round = 0; round < 3; round++) {
            System.out.printf(
                    "  station killed %.2f; %s %.2f%n",
                    campus.restartStation(),
                    mosquitto ? "broker killed" : "new address",
                    mosquitto ? campus.restartBroker() : campus.moveStation(50 + round));
        }
        campus.fillDisk();
    }

    /** A link is cut every quarter of a minute. */
    private static void soak(NamespaceNetwork campus, Processes tools, double minutes) throws Exception {
        DoubleSupplier clock = LiveLoop.monotonicClock();
        for (int round = 0, shown = 0; shown <= 6; round++) {
            campus.cutAndRestore(round % 4 == 3 ? "station" : NamespaceNetwork.ROBOTS.get(round % 4), 3);
            Thread.sleep(11_000);
            if (clock.getAsDouble() >= 10 * minutes * shown) {
                shown++;
                System.out.printf("%4.1f min", clock.getAsDouble() / 60);
                for (var each : campus.running.entrySet()) {
                    String live = tools.run(
                                    "sh", "-c", "jcmd " + each.getValue().pid() + " GC.class_histogram | tail -1")
                            .replaceFirst(".*\\s", "");
                    System.out.printf(
                            " | %s %d threads, %.1f MB live, %d resident",
                            each.getKey(),
                            Processes.figure(each.getValue(), "Threads"),
                            Long.parseLong(live) / 1e6,
                            Processes.figure(each.getValue(), "VmRSS") / 1000);
                }
                System.out.println();
            }
        }
    }
}
