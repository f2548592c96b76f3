package covey.cli;

import covey.input.Settings;
import covey.message.Location;
import covey.message.Telemetry;
import covey.station.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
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

        boolean succeeded(Status status) {
            return true;
        }

        String describe(Status status) {
            return TextOutput.of(status);
        }

        @Override
        public Integer call() {
            Status status = StationClient.parse(ask(), Status.class);
            terminal.result(status, () -> describe(status));
            return succeeded(status) ? 0 : Covey.FAILED;
        }
    }

    /** A command that sets robots moving. */
    abstract static class Moving extends Remote {
        @Mixin
        private WaitOptions waiting = new WaitOptions();

        @Override
        public Integer call() {
            waiting.check();
            Status status = waiting.await(station, StationClient.parse(ask(), Status.class));
            terminal.result(status, () -> TextOutput.of(status));
            String failure = waiting.failure(status, this instanceof Home);
            Stream.ofNullable(failure).forEach(terminal.err()::println);
            return failure == null ? 0 : Covey.FAILED;
        }
    }

    /** Sets a stopped fleet moving, which preflight must allow. */
    abstract static class Departing extends Moving {
        @Option(names = "--force", description = "Drive even if preflight fails.")
        private boolean forced;

        private final String route;

        Departing(String route) {
            this.route = route;
        }

        @Override
        String ask() {
            return station.post(route, Map.of("force", forced));
        }
    }

    @Command(name = "home", description = "Drive each robot to its start and heading, and then stop the fleet.")
    static final class Home extends Departing {
        Home() {
            super("home");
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
    static final class Start extends Departing {
        Start() {
            super("start");
        }
    }

    @Command(name = "locate", description = "Have the robots turn on the spot and find where they are.")
    static final class Locate extends Remote {
        @Option(names = "--marks", description = "They have been put back on their marks.")
        private boolean marks;

        @Override
        String ask() {
            String answer = station.post("locate", Map.of("marks", marks));
            // A robot gives up after 30 s of looking, so only one that cannot look takes longer.
            for (int polls = 0; polls < 200 && isLocating(StationClient.parse(answer, Status.class)); polls++) {
                LockSupport.parkNanos(250_000_000);
                answer = station.get("status");
            }
            return answer;
        }

        private static boolean isLocating(Status status) {
            return status.running()
                    && status.robots().stream()
                            .anyMatch(robot -> robot.present() && robot.location() == Location.LOCATING);
        }

        @Override
        boolean succeeded(Status status) {
            return status.robots().stream().allMatch(robot -> !robot.present() || robot.location() == Location.LOCATED);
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
        @Option(
                names = "--obstacles",
                description = "Instead, have the robots forget the obstacles that they have run into.")
        private boolean obstacles;

        @Override
        String ask() {
            return station.post(obstacles ? "clear-obstacles" : "clear", Map.of());
        }
    }

    @Command(
            name = "shutdown",
            description = "Power the boards of a stopped fleet off cleanly, before you switch the robots off.")
    static final class Shutdown extends Remote {
        @Option(
                names = "--robot",
                paramLabel = "ID",
                split = ",",
                description = "Only these. Default: all that are present.")
        private List<String> ids = new ArrayList<>();

        @Override
        String ask() {
            return station.post("shutdown", Map.of("robots", ids));
        }

        @Override
        String describe(Status status) {
            return "The boards are powering off. Wait ten seconds before you switch the robots off.";
        }
    }

    @Command(
            name = "set",
            description = "Change gains, or the parameters of a controller or a rule, while the fleet runs.")
    static final class SetParameters extends Remote {
        @Parameters(paramLabel = "KEY=VALUE", arity = "1..*", description = "Such as gains.alpha=0.1.")
        private List<String> assignments = new ArrayList<>();

        @Override
        String ask() {
            String answer = station.post("parameters", Settings.of(assignments));
            terminal.say("In force: " + String.join(", ", assignments) + ".");
            return answer;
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

    @Command(name = "goto", description = "Send one robot to a place of its own. The rest keep theirs.")
    static final class GoTo extends Moving {
        @Parameters(index = "0", paramLabel = "ROBOT", description = "Its id.")
        private String robot = "";

        @Parameters(index = "1..*", arity = "1..*", paramLabel = "X Y", description = "The place, in metres.")
        private List<Double> place = new ArrayList<>();

        @Override
        String ask() {
            return station.post("goals", Map.of(robot, place));
        }
    }

    @Command(
            name = "trial",
            description = "Close the trial log and begin a new one, beside it. The fleet must be stopped.")
    static final class BeginTrial extends Remote {
        @Parameters(paramLabel = "NAME", description = "The new log's name.")
        private String name = "";

        @Override
        String ask() {
            return station.post("trials", Map.of("name", name));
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

    @Command(
            name = "selftest",
            description =
                    "Have each robot turn its wheels and spin on its spot, and report what is missing, reversed or slow to stop.")
    static final class TestWiring implements Callable<Integer> {
        @Mixin
        private StationClient station = new StationClient();

        @Mixin
        private Terminal terminal = new Terminal();

        private record Tested(String id, List<String> findings) {}

        @Override
        public Integer call() throws InterruptedException {
            Status status = StationClient.parse(station.post("self-test", Map.of()), Status.class);
            terminal.say(
                    "Each robot turns its left wheel forwards and back, then its right. It then spins, to measure how it stops.");
            while (status.running()) {
                Thread.sleep(250);
                status = station.status();
            }
            List<Tested> robots = status.robots().stream()
                    .map(robot -> new Tested(robot.id(), findings(robot)))
                    .toList();
            boolean passed = robots.stream().allMatch(robot -> robot.findings.isEmpty());
            terminal.result(
                    Map.of("passed", passed, "robots", robots),
                    () -> Terminal.table(robots.stream()
                                    .map(robot -> List.of(
                                            robot.id,
                                            robot.findings.isEmpty() ? "passed" : String.join("; ", robot.findings)))
                                    .toList())
                            + (robots.stream()
                                            .flatMap(robot -> robot.findings.stream())
                                            .anyMatch(finding -> finding.endsWith("reversed"))
                                    ? "Rewire a reversed part, or add it to that robot's 'hardware: {reversed: [...]}' and run 'covey update'."
                                    : ""));
            return passed ? 0 : Covey.FAILED;
        }

        private static List<String> findings(Status.RobotStatus robot) {
            Telemetry.Health health = robot.health();
            if (!robot.present() || health == null) {
                return List.of("it is absent");
            }
            if (health.sensorFault() != null) {
                return List.of(health.sensorFault());
            }
            return health.selfTest() == null || robot.selfTestUnfinished() != null
                    ? List.of("the test did not finish")
                    : health.selfTest();
        }
    }
}
