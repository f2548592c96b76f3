package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.device.Readings;
import covey.fleet.Fleet;
import covey.law.RuleHost;
import covey.message.Json;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.robot.Assembly;
import covey.robot.ControllerHost;
import covey.robot.Decision;
import covey.robot.Robot;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A robot log: one life, as gzipped lines of JSON. A heading comes first, then a line for each step. */
public final class RobotLog {
    public static final int VERSION = 1;
    public static final String ENDING = ".jsonl.gz";

    private RobotLog() {}

    /** All that the robot was built from. */
    public record Heading(
            int robotLog,
            String covey,
            String id,
            String boot,
            long seed,
            @Nullable String stop,
            boolean driven,
            String fleetFile,
            @Nullable Boolean scanning) {

        public Robot robot(Fleet fleet) {
            return Assembly.robot(
                    fleet.configOf(fleet.robot(id).orElseThrow()),
                    new Assembly.Boot(boot, seed, stop, driven, Boolean.TRUE.equals(scanning)));
        }
    }

    /** The outputs are the CRC-32 of every bit that the step decided. What a user's controller or rule answered is kept like a reading, so that a replay need not run it. */
    public record Line(
            double seconds,
            @Nullable Readings readings,
            @Nullable String failure,
            List<Heard> inbox,
            @Nullable Long outputs,
            ControllerHost.@Nullable Outcome controlled,
            @Nullable List<RuleHost.Outcome> ruled) {

        static Line of(Recorder.Step step) {
            return new Line(
                    step.nowSeconds(),
                    step.readings(),
                    step.failure(),
                    step.inbox().stream().map(Heard::of).toList(),
                    step.decision() == null ? null : checksum(step.decision()),
                    step.controlled(),
                    step.ruled());
        }
    }

    /** With neither a payload nor a cause, the link came up. */
    public record Heard(
            String topic,
            @Nullable String payload,
            @Nullable String unreadable) {
        static Heard of(Message message) {
            return message instanceof Message.Unreadable bad
                    ? new Heard(bad.topic(), null, bad.cause())
                    : new Heard(
                            message.topic(),
                            message instanceof Message.Connected
                                    ? null
                                    : new String(MessageCodec.encode(message), UTF_8),
                            null);
        }

        public Message message() {
            return payload != null
                    ? MessageCodec.decode(topic, payload.getBytes(UTF_8))
                    : unreadable != null ? new Message.Unreadable(topic, unreadable) : new Message.Connected(topic);
        }
    }

    public static long checksum(Decision decision) {
        CRC32 sum = new CRC32();
        sum.update(Json.write(Arrays.asList(
                        decision.drive(),
                        decision.output().wakeSeconds(),
                        decision.output().subscriptions()))
                .getBytes(UTF_8));
        decision.output().outbox().forEach(message -> sum.update(MessageCodec.encode(message)));
        return sum.getValue();
    }
}
