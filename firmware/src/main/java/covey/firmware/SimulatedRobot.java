package covey.firmware;

import covey.message.Actor;
import covey.message.Message;
import covey.message.Telemetry;
import covey.message.Truth;
import covey.world.World;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A rig in a simulated world, whose truth goes out for the station to score. Where each robot has a process of its
 * own, the worlds also follow each other's truth. None of it reaches the robot.
 */
public final class SimulatedRobot implements Actor {
    private final ControlLoop controlLoop;
    private final World world;
    private final boolean followsOthers;
    private final RadioStalls radio;

    public SimulatedRobot(ControlLoop controlLoop, World world, boolean followsOthers) {
        this.controlLoop = controlLoop;
        this.world = world;
        this.followsOthers = followsOthers;
        radio = new RadioStalls(
                world.radio(), world.radioNoise(controlLoop.robot().id()));
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        radio.follow(world.radio(), nowSeconds);
        Output output =
                radio.step(this::stepWithTruth, nowSeconds, followsOthers ? withoutTruth(inbox, nowSeconds) : inbox);
        return new Output(
                output.outbox(),
                output.wakeSeconds(),
                followsOthers
                        ? Stream.concat(output.subscriptions().stream(), Stream.of("truth/+"))
                                .collect(Collectors.toSet())
                        : output.subscriptions());
    }

    /** The truth goes just ahead of each report, through any stall, so that the two describe one moment. */
    private Output stepWithTruth(double nowSeconds, List<Message> inbox) {
        Output output = controlLoop.step(nowSeconds, inbox);
        List<Message> outbox = output.outbox();
        if (outbox.isEmpty() || !(outbox.get(outbox.size() - 1) instanceof Telemetry)) {
            return output;
        }
        List<Message> both = new ArrayList<>(outbox);
        both.add(0, world.truthOf(controlLoop.robot().id(), nowSeconds));
        return new Output(both, output.wakeSeconds(), output.subscriptions());
    }

    private List<Message> withoutTruth(List<Message> inbox, double nowSeconds) {
        List<Message> rest = new ArrayList<>();
        for (Message message : inbox) {
            if (!(message instanceof Truth truth)) {
                rest.add(message);
            } else if (!truth.robot().equals(controlLoop.robot().id())) {
                world.mirror(truth, nowSeconds);
            }
        }
        return rest;
    }
}
