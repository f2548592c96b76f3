package covey.replay;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import covey.compiler.ControllerCompiler;
import covey.firmware.RobotLog;
import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.law.RuleHost;
import covey.message.Json;
import covey.message.Message;
import covey.message.Telemetry;
import covey.robot.ControllerHost;
import covey.robot.Decision;
import covey.robot.Robot;
import covey.score.RobotSnapshot;
import covey.trial.Entry;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A robot log run through the robot again.
 *
 * @param identical whether every step decided what it did on the robot, to the last bit
 * @param firmware the version that wrote the log; another may decide otherwise
 * @param whole false if a line is damaged; all before it is replayed
 */
public record RobotReplay(
        boolean identical,
        @Nullable Double firstDifferenceSeconds,
        long steps,
        double seconds,
        String firmware,
        boolean whole,
        List<Replayed> robots) {
    private static final int MOST_LINE_BYTES = 16 << 20;

    public record Replayed(String id, Vector estimate) {}

    /** The same for its rule, and as if its fleet file had these settings. */
    public static RobotReplay of(
            Path file,
            @Nullable Path controller,
            @Nullable Path rule,
            Map<String, String> settings,
            Function<Fleet, TrialSink> journals) {
        try (Lines lines = new Lines(new GZIPInputStream(Files.newInputStream(file)));
                UserCode code = new UserCode(false)) {
            JsonNode first = Json.MAPPER.readTree(requireNonNullElse(lines.next(), new byte[0]));
            if (first.path("robot_log").asInt() > RobotLog.VERSION) {
                throw new BadInputException(file + " is a robot log of a later format. Update Covey.");
            }
            RobotLog.Heading heading = Json.MAPPER.treeToValue(
                    first.isObject() ? first : Json.MAPPER.createObjectNode(), RobotLog.Heading.class);
            Fleet fleet = FleetFile.parse(file.toString(), heading.fleetFile(), Path.of(""), settings);
            ControllerSpec loggedRule = fleet.rule();
            if (rule != null && loggedRule == null) {
                throw new BadInputException(file + " is of a robot that had no rule of its own. Leave out --rule.");
            }
            ControllerSpec tried = rule == null || loggedRule == null
                    ? null
                    : ControllerCompiler.compiledRule(sourceOf(rule, loggedRule));
            ControllerSpec logged = fleet.controller();
            if (controller != null && logged == null) {
                throw new BadInputException(
                        file + " is of a robot that had no controller of its own. Leave out --controller.");
            }
            ControllerHost host = controller == null || logged == null
                    ? null
                    : code.controller(ControllerCompiler.compiled(sourceOf(controller, logged)), heading.id());
            return run(
                    heading,
                    tried == null ? fleet : fleet.withRule(tried),
                    lines,
                    host,
                    tried == null ? null : code.rule(tried, heading.id()),
                    journals.apply(fleet));
        } catch (IOException e) {
            throw new BadInputException(file
                    + " is not a robot log, or is damaged. Name one that 'covey logs' fetched, or an MR.CLAM folder.");
        }
    }

    private static ControllerSpec sourceOf(Path source, ControllerSpec logged) {
        return logged.withSource(String.valueOf(source.getFileName()), TextFile.read(source));
    }

    /** One step's answers, in order. The log does not say whether a rule that gave nothing was late, so a running one is believed. */
    private static RuleHost ruleHostFor(@Nullable List<RuleHost.Outcome> logged, @Nullable RuleHost running) {
        Iterator<RuleHost.Outcome> answers =
                requireNonNullElse(logged, List.<RuleHost.Outcome>of()).iterator();
        return running != null ? running : question -> answers.hasNext() ? answers.next() : RuleHost.Outcome.NOTHING;
    }

    private static RobotReplay run(
            RobotLog.Heading heading,
            Fleet fleet,
            Lines lines,
            @Nullable ControllerHost host,
            @Nullable RuleHost ruleHost,
            TrialSink journal) {
        Robot robot = heading.robot(fleet);
        robot.keepInputs();
        Double differed = null;
        double seconds = 0;
        long steps = 0;
        for (RobotLog.Line line = lines.nextLine(); line != null; line = lines.nextLine()) {
            robot.use(hostFor(line.controlled(), host));
            robot.useRule(ruleHostFor(line.ruled(), ruleHost));
            Decision decision = step(robot, line);
            if (differed == null
                    && !Objects.equals(line.outputs(), decision == null ? null : RobotLog.checksum(decision))) {
                differed = line.seconds();
            }
            for (Message message :
                    decision == null ? List.<Message>of() : decision.output().outbox()) {
                if (message instanceof Telemetry report) {
                    journal.write(new Entry.Sample(
                            line.seconds(),
                            new RobotSnapshot(report.robot(), report.estimate(), null, null),
                            null,
                            report.state(),
                            report.partner(),
                            report.knowsItsPlace()));
                    Entry.Recorded.of(line.seconds(), report).forEach(journal::write);
                }
            }
            seconds = line.seconds();
            steps++;
            Replay.logInputs(robot, Double.POSITIVE_INFINITY, journal);
        }
        Replay.logInputs(robot, 0, journal);
        return new RobotReplay(
                differed == null,
                differed,
                steps,
                seconds,
                heading.covey(),
                lines.whole,
                List.of(new Replayed(robot.id(), robot.estimate().position())));
    }

    /** Where the robot's controller was late or hung, which no replay can repeat, the log says what happened. */
    private static ControllerHost hostFor(ControllerHost.@Nullable Outcome logged, @Nullable ControllerHost running) {
        boolean repeatable = logged == null
                || logged.velocity() != null
                || (logged.failure() != null && !logged.failure().contains("hangs"));
        return running != null && repeatable
                ? running
                : input -> logged == null ? new ControllerHost.Outcome(null, null, null) : logged;
    }

    /** Null where it throws, as it may have done on the robot too. */
    private static @Nullable Decision step(Robot robot, RobotLog.Line line) {
        List<Message> inbox = line.inbox().stream().map(RobotLog.Heard::message).toList();
        try {
            return line.readings() == null
                    ? robot.fail(line.seconds(), String.valueOf(line.failure()), inbox)
                    : robot.step(line.seconds(), line.readings(), inbox);
        } catch (RuntimeException e) {
            return null;
        }
    }

    /** The whole lines of a stream that may end anywhere. */
    private static final class Lines implements AutoCloseable {
        private final InputStream stream;
        private final byte[] chunk = new byte[8192];
        private int position;
        private int count;
        boolean whole = true;

        Lines(InputStream stream) {
            this.stream = stream;
        }

        RobotLog.@Nullable Line nextLine() {
            try {
                byte[] line = next();
                return line == null ? null : Json.MAPPER.readValue(line, RobotLog.Line.class);
            } catch (IOException e) {
                whole = false;
                return null;
            }
        }

        byte @Nullable [] next() throws IOException {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            while (line.size() < MOST_LINE_BYTES) {
                if (position == count) {
                    position = 0;
                    count = refill();
                }
                if (count == 0) {
                    return null;
                }
                byte next = chunk[position++];
                if (next == '\n') {
                    return line.toByteArray();
                }
                line.write(next);
            }
            throw new IOException("an endless line");
        }

        /** A robot is switched off, not shut down, so its log has no proper end. */
        private int refill() throws IOException {
            try {
                return Math.max(0, stream.read(chunk));
            } catch (EOFException e) {
                return 0;
            }
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }
}
