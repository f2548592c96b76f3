package covey.cli;

import static covey.input.BadInputException.require;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Json;
import covey.station.RefusedException;
import covey.trial.TrialLog;
import covey.trial.TrialReader;
import covey.truth.Registration;
import covey.truth.Take;
import covey.truth.TruthFile;
import covey.truth.TruthMerge;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "truth",
        description =
                "Copy a trial log, adding truth from motion capture. A take that does not fit the trial is refused.")
final class TruthCommand extends LogCommands.OnLog {
    @Parameters(
            index = "1..*",
            paramLabel = "TRUTH",
            description =
                    "A ROS 2 bag; an export of Motive, Vicon, Qualisys, rostopic, ros2 topic echo or PlotJuggler; TUM or EuRoC files; or a table of time, robot, x and y.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private BodyOptions matching = new BodyOptions();

    @Option(
            names = "--offset",
            paramLabel = "S",
            description = "The truth's time minus the trial's time, in seconds. Default: found from the motion.")
    private @Nullable Double offsetSeconds;

    @Option(
            names = "--same-frame",
            description = "The truth is already in the fleet's frame. Default: fit a turn and a shift.")
    private boolean sameFrame;

    @Option(
            names = "--columns",
            split = ",",
            paramLabel = "MEANING=COLUMN",
            description =
                    "A table's columns, by heading or number, like time=T,x=A,y=B. Also robot, z, heading and qx to qw. Default: by what the headings say.")
    private Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--force",
            description = "Take the truth even though it does not fit, for a run that truly went wrong.")
    private boolean forced;

    @Option(names = "--inspect", description = "Only show what the truth files hold. Give no log.")
    private boolean inspecting;

    private record Body(
            String name, int samples, int hidden, @Nullable Vector first) {}

    private record Inspection(String format, double seconds, List<Body> bodies, List<String> notes) {}

    @Override
    public Integer call() {
        if (!inspecting) {
            require(
                    !files.isEmpty(),
                    "Name a trial log and then the truth's files, or add --inspect to see what a truth file holds.");
            return super.call();
        }
        Take take = TruthFile.read(Stream.concat(Stream.of(log), files.stream()).toList(), matching.axes, columns);
        List<Body> bodies = take.bodies().entrySet().stream()
                .map(body -> {
                    NavigableMap<Double, Pose> poses = body.getValue().poses();
                    return new Body(
                            body.getKey(),
                            poses.size(),
                            take.hidden().getOrDefault(body.getKey(), 0),
                            poses.isEmpty()
                                    ? null
                                    : poses.firstEntry().getValue().position().resized(2));
                })
                .toList();
        terminal.result(
                new Inspection(take.format(), take.seconds(), bodies, take.notes()),
                () -> take.format() + ", " + Numbers.brief(take.seconds()) + " s\n"
                        + Terminal.table(Stream.concat(
                                        Stream.of(List.of("body", "seen", "hidden", "first at, m")),
                                        bodies.stream()
                                                .map(body -> List.of(
                                                        body.name,
                                                        "" + body.samples,
                                                        "" + body.hidden,
                                                        Objects.toString(body.first, "-"))))
                                .toList())
                        + String.join("\n", take.notes()));
        return 0;
    }

    @Override
    String ending() {
        return "-truth.db";
    }

    @Override
    void write(TrialReader trial, Path target) {
        TruthMerge merge = new TruthMerge(
                trial,
                TruthFile.read(files, matching.axes, columns),
                new TruthMerge.Options(matching.names, offsetSeconds, sameFrame, forced));
        Map<String, String> facts = new TreeMap<>(trial.facts());
        facts.put(
                "truth",
                files.stream().map(file -> file.getFileName() + ", ").collect(Collectors.joining())
                        + merge.describe()
                        + merge.notes().stream()
                                .collect(Collectors.joining(" ", ". ", ""))
                                .stripTrailing());
        TrialLog copy = new TrialLog(target, facts, TrialLog.Pace.PATIENT);
        copy.during(() -> {
            merge.writeTo(copy);
            return copy;
        });
        if (copy.trouble() != null) {
            throw new RefusedException(copy.trouble());
        }
        merge.unmatched()
                .forEach(body -> terminal.err()
                        .println("The body '" + body + "' is left out. If it is a robot, add --name '" + body
                                + "=ROBOT'."));
        merge.notes().forEach(terminal::say);
        Registration found = merge.registration();
        wrote(
                trial,
                target,
                Json.MAPPER
                        .createObjectNode()
                        .put("offset_seconds", found.offsetSeconds())
                        .put("turn_deg", Math.toDegrees(found.frame().heading().radians()))
                        .put("rmse_m", found.rmseM())
                        .putPOJO("shift", found.frame().position())
                        .putPOJO("robots", merge.robots())
                        .putPOJO("body_offsets", merge.bodyOffsets())
                        .putPOJO("notes", merge.notes()),
                "It has truth " + merge.describe() + ". The localization RMSE is " + Numbers.brief(found.rmseM())
                        + " m.");
    }
}
