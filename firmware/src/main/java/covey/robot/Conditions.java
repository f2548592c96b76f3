package covey.robot;

import covey.message.Location;
import covey.message.Orders;
import org.jspecify.annotations.Nullable;

/**
 * All that decides the robot's next mode.
 *
 * @param orders the station's newest
 * @param button the name for an emergency stop, if its button has just been pressed
 * @param failure what has just gone wrong for the rest of this run
 * @param inDoubt whether a look round might settle a doubt about its pose
 * @param uncertainty its standard deviation, as a share of {@code max_std_m}
 */
record Conditions(
        @Nullable Orders orders,
        @Nullable String button,
        @Nullable String failure,
        LeaseCheck.Permission permission,
        @Nullable String sensorFault,
        @Nullable String selfTestFailure,
        Location location,
        boolean inDoubt,
        double uncertainty) {
    @Nullable
    String run() {
        return orders == null ? null : orders.run();
    }
}
