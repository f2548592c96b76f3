package covey.firmware;

import com.pi4j.io.Output;
import covey.device.Devices;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Orders;
import covey.message.ServiceCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a robot with a process of its own does around each step: it pets the watchdog, and passes service calls on. */
final class Onboard implements Actor {
    private static final double PROVING_SECONDS = 3;

    private final Actor robot;
    private final Rig rig;
    private final Devices devices;
    private final Watchdog watchdog;
    private final Workshop workshop;
    private double heardSeconds = Double.POSITIVE_INFINITY;
    private Set<String> robotFilters = Set.of();
    private Set<String> filters = Set.of();

    Onboard(Actor robot, Rig rig, Devices devices, Watchdog watchdog, Workshop workshop) {
        this.robot = robot;
        this.rig = rig;
        this.devices = devices;
        this.watchdog = watchdog;
        this.workshop = workshop;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        List<Message> rest = new ArrayList<>();
        for (Message message : inbox) {
            if (message instanceof ServiceCall || message instanceof Orders) {
                heardSeconds = Math.min(heardSeconds, nowSeconds);
            }
            if (message instanceof ServiceCall call) {
                workshop.take(call);
            } else {
                rest.add(message);
            }
        }
        Output output = robot.step(nowSeconds, rest);
        watchdog.pet(nowSeconds, rig.robot().state());
        workshop.report(new Workshop.Condition(
                rig.robot().state(),
                devices.trouble() == null,
                nowSeconds > heardSeconds + PROVING_SECONDS && !rig.hasFailed()));
        if (!output.subscriptions().equals(robotFilters)) {
            robotFilters = output.subscriptions();
            filters = Stream.concat(
                            robotFilters.stream(),
                            Stream.of("station/service/" + rig.robot().id()))
                    .collect(Collectors.toSet());
        }
        return new Output(output.outbox(), output.wakeSeconds(), filters);
    }
}
