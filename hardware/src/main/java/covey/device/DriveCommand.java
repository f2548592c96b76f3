package covey.device;

import covey.geometry.Vector;

/** What the motors are to do. */
public sealed interface DriveCommand {
    DriveCommand HALT = new Halt();

    /** The power that a command asks of a wheeled base. */
    static Wheels wheelsOf(DriveCommand command) {
        return command instanceof Wheels wheels ? wheels : new Wheels(0, 0);
    }

    record Halt() implements DriveCommand {}

    /** A point robot jumps by this much, along its own axes. */
    record Step(Vector metres) implements DriveCommand {}

    /** Each wheel's power, from -1 to 1, forward being positive. */
    record Wheels(double leftDuty, double rightDuty) implements DriveCommand {}

    /** For a base with speed loops of its own: forwards in m/s, and counter-clockwise in rad/s. */
    record Velocity(double speed, double turnRate) implements DriveCommand {}
}
