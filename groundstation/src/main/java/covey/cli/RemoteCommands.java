package covey.cli;

import covey.station.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that make one call to a running station and show the status that it answers with. */
final class RemoteCommands {
    private RemoteCommands() {}

    abstract static class Remote implements Callable<Integer> {
        @Mixin
        StationClient station = new StationClient();

        @Mixin
        Terminal terminal = new Terminal();

        abstract String ask();

        @Override
        public Integer call() {
            Status status = StationClient.parse(ask(), Status.class);
            terminal.result(status, () -> Prose.of(status));
            return 0;
        }
    }

    @Command(name = "status", description = "Show a running fleet.")
    static final class ShowStatus extends Remote {
        @Override
        String ask() {
            return station.get("status");
        }
    }

    @Command(name = "start", description = "Let the robots that are present move.")
    static final class Start extends Remote {
        @Option(names = "--force", description = "Start even if preflight fails.")
        private boolean forced;

        @Override
        String ask() {
            return station.post("start", Map.of("force", forced));
        }
    }

    @Command(name = "stop", description = "Stop the fleet.")
    static final class Stop extends Remote {
        @Option(names = "--emergency", description = "Latch the stop, across reboots too, until 'covey clear'.")
        private boolean emergency;

        @Override
        String ask() {
            return station.post(emergency ? "emergency-stop" : "stop", Map.of());
        }
    }

    @Command(name = "clear", description = "Lift an emergency stop. The fleet stays still until 'covey start'.")
    static final class Clear extends Remote {
        @Override
        String ask() {
            return station.post("clear", Map.of());
        }
    }

    @Command(name = "leader", description = "Change the leader's state.")
    static final class Leader extends Remote {
        @Parameters(paramLabel = "X", arity = "1..*", description = "Its coordinates, such as 1 2 -3.")
        private List<Double> state = new ArrayList<>();

        @Override
        String ask() {
            return station.post("leader", Map.of("state", state));
        }
    }

    @Command(name = "note", description = "Write a note into the trial log.")
    static final class Note extends Remote {
        @Parameters(paramLabel = "TEXT", arity = "1..*", description = "The note.")
        private List<String> words = new ArrayList<>();

        @Override
        String ask() {
            return station.post("note", Map.of("text", String.join(" ", words)));
        }
    }
}
