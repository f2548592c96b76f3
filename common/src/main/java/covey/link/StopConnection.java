package covey.link;

import covey.message.Orders;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A second connection, for orders that stop the fleet. On the main one they would wait behind leases, exchanges and
 * goals. They travel there as well, so this line only ever makes a stop sooner.
 */
final class StopConnection implements AutoCloseable {
    private final MqttLink link;
    private boolean opened;

    /** The station only speaks on its line, and a robot only listens. */
    StopConnection(LiveLoop.Client seat, Consumer<Orders> stops) {
        link = MqttLink.standby(seat.broker(), seat.fleet(), seat.speaker(), message -> {
            if (message instanceof Orders orders && orders.stopsTheFleet()) {
                stops.accept(orders);
            }
        });
        if (!seat.speaker().equals("station")) {
            link.subscribeTo(Set.of("station/orders"));
        }
    }

    /** The main connection has come up. Whatever had cut that has cut this too, which being idle would not notice. */
    synchronized void connectAfresh() {
        if (opened) {
            link.renew();
        } else {
            link.open();
        }
        opened = true;
    }

    /** False while the line is down. */
    boolean send(Orders stop) {
        boolean up = link.isUp();
        link.publish(stop);
        return up;
    }

    @Override
    public void close() {
        link.close();
    }
}
