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
    private final Rig rig;
    private final World world;
    private final boolean followsOthers;

    public SimulatedRobot(Rig rig, World world, boolean followsOthers) {
        this.rig = rig;
        this.world = world;
        this.followsOthers = followsOthers;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        String id = rig.robot().id();
        Output output = rig.step(nowSeconds, followsOthers ? withoutTruth(inbox, nowSeconds) : inbox);
        List<Message> outbox = output.outbox();
        if (!outbox.isEmpty() && outbox.get(outbox.size() - 1) instanceof Telemetry) {
            outbox = Stream.concat(Stream.of(world.truthOf(id, nowSeconds)), outbox.stream())
                    .toList();
        }
        return new Output(
                outbox,
                output.wakeSeconds(),
                followsOthers
                        ? Stream.concat(output.subscriptions().stream(), Stream.of("truth/+"))
                                .collect(Collectors.toSet())
                        : output.subscriptions());
    }

    private List<Message> withoutTruth(List<Message> inbox, double nowSeconds) {
        List<Message> rest = new ArrayList<>();
        for (Message message : inbox) {
            if (!(message instanceof Truth truth)) {
                rest.add(message);
            } else if (!truth.robot().equals(rig.robot().id())) {
                world.mirror(truth, nowSeconds);
            }
        }
        return rest;
    }
}
