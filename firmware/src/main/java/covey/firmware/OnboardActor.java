package covey.firmware;

import covey.device.Devices;
import covey.device.EstimateDisplay;
import covey.device.RelayedSight;
import covey.message.Actor;
import covey.message.Inputs;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Receipt;
import covey.message.ServiceCall;
import covey.message.Sightings;
import covey.message.Telemetry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a robot with a process of its own does around each step: it pets the watchdog, passes service calls on, and hands over its inputs. */
final class OnboardActor implements Actor {
    private static final double HEALTHY_SECONDS = 3;

    private final Actor robot;
    private final ControlLoop controlLoop;
    private final Devices devices;
    private final Watchdog watchdog;
    private final ServiceHandler services;
    private final PowerSwitch power;
    private final InputHandOver handOver;
    private double heardSeconds = Double.POSITIVE_INFINITY;
    private Set<String> robotFilters = Set.of();
    private Set<String> filters = Set.of();

    OnboardActor(
            Actor robot,
            ControlLoop controlLoop,
            Devices devices,
            Watchdog watchdog,
            ServiceHandler services,
            PowerSwitch power) {
        this.power = power;
        this.robot = robot;
        this.controlLoop = controlLoop;
        this.devices = devices;
        this.watchdog = watchdog;
        this.services = services;
        handOver = new InputHandOver(controlLoop.robot());
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        List<Message> rest = new ArrayList<>();
        for (Message message : inbox) {
            if (message instanceof ServiceCall || message instanceof Orders) {
                heardSeconds = Math.min(heardSeconds, nowSeconds);
                handOver.hurry();
            }
            if (message instanceof Orders orders) {
                power.hear(orders);
            }
            if (message instanceof ServiceCall call) {
                services.take(call);
            } else if (message instanceof Receipt receipt) {
                handOver.take(receipt);
            } else if (message instanceof Sightings frame) {
                if (devices.sight() instanceof RelayedSight sight
                        && frame.boot().equals(controlLoop.robot().boot())) {
                    sight.put(frame);
                }
            } else {
                rest.add(message);
            }
        }
        Output output = robot.step(nowSeconds, rest);
        watchdog.pet(nowSeconds, controlLoop.robot().state());
        for (Message message : output.outbox()) {
            if (message instanceof Telemetry report) {
                noteReport(report, nowSeconds);
            }
        }
        services.report(new ServiceHandler.Condition(
                controlLoop.robot().state(),
                devices.trouble() == null,
                nowSeconds > heardSeconds + HEALTHY_SECONDS && !controlLoop.hasFailed()));
        if (!output.subscriptions().equals(robotFilters)) {
            robotFilters = output.subscriptions();
            filters = Stream.concat(
                            robotFilters.stream(),
                            Stream.of("service", "receipt", "sightings")
                                    .map(kind -> "station/" + kind + "/"
                                            + controlLoop.robot().id()))
                    .collect(Collectors.toSet());
        }
        Inputs piece = handOver.next(nowSeconds);
        return new Output(
                piece == null
                        ? output.outbox()
                        : Stream.concat(output.outbox().stream(), Stream.of(piece))
                                .toList(),
                output.wakeSeconds(),
                filters);
    }

    private void noteReport(Telemetry report, double nowSeconds) {
        if (devices.drive() instanceof EstimateDisplay display && report.knowsItsPlace()) {
            display.show(report.estimate());
        }
        if (report.health() != null && report.health().batteryVolts() != null) {
            power.watch(report.health().batteryVolts(), nowSeconds);
        }
    }
}
