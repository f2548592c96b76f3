package covey.station;

import covey.firmware.ControlLoop;
import covey.firmware.SimulatedRobot;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.RobotSpec;
import covey.fleet.file.FormationSection;
import covey.input.Value;
import covey.message.Actor;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.testing.RandomFleet;
import covey.trial.Entry;
import covey.world.World;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A station and its robots on a virtual clock, for a test to operate. Robots hear only what the wire can carry. */
final class VirtualFleet {
    final VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 0);
    final Fleet fleet;
    StationHandle handle;

    /** Messages that pass this never reach a robot. */
    Predicate<Message> lost = message -> false;

    /** These robots take no step, and so neither speak nor hear. */
    final Set<String> frozen = new HashSet<>();

    /** The start and stop of each run, as they are logged. */
    final List<Entry.RunMark> marks = new ArrayList<>();

    final World world;
    private int lives;

    VirtualFleet(String text) {
        this(text, 0);
    }

    VirtualFleet(String text, long seed) {
        fleet = RandomFleet.parse(text);
        world = new World(fleet, seed);
        restartStation();
        fleet.robots().forEach(this::switchOn);
        pass(1.5);
    }

    void restartStation() {
        handle = network.add(new Station(fleet, ++lives, entry -> {
            if (entry instanceof Entry.RunMark mark) {
                marks.add(mark);
            }
        }));
    }

    void switchOn(RobotSpec spec) {
        ControlLoop controlLoop =
                new ControlLoop(fleet.configOf(spec), "boot" + ++lives, 0, world.devicesOf(spec.id()), new StopLatch());
        Actor robot = new SimulatedRobot(controlLoop, world, false);
        List<Set<String>> filters = new ArrayList<>(List.of(Set.of()));
        network.add(
                spec.id(),
                (now, inbox) -> {
                    Actor.Output output = frozen.contains(spec.id())
                            ? new Actor.Output(List.of(), now + 0.05, filters.get(0))
                            : robot.step(now, delivered(inbox));
                    filters.set(0, output.subscriptions());
                    return output;
                },
                null);
    }

    private List<Message> delivered(List<Message> inbox) {
        return inbox.stream()
                .filter(lost.negate())
                .map(message -> message.retained()
                        ? MessageCodec.decode(message.topic(), MessageCodec.encode(message))
                        : message)
                .toList();
    }

    void pass(double seconds) {
        network.runUntil(network.nowSeconds() + seconds, () -> false);
    }

    Formation formation(String text) {
        return FormationSection.read(Value.parse("the test", text), fleet.rules(), null);
    }

    void send(String formation) {
        handle.command(station -> station.motion().setFormation(formation(formation)));
    }

    Status status() {
        return handle.read(Station::status);
    }

    String verdict() {
        return status().verdict().word() + ": " + status().verdictDetail();
    }

    Preflight.Item preflight(String name) {
        return new Preflight(fleet)
                .of(status(), true, null).stream()
                        .filter(item -> item.name().equals(name))
                        .findFirst()
                        .orElseThrow();
    }
}
