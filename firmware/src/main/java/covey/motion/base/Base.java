package covey.motion.base;

import covey.device.DriveCommand;
import covey.fleet.Chassis;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;

/** A planar robot's drive. It takes the twist that the guard gives, as it is. */
public interface Base {
    static Base of(RobotConfig config, double periodSeconds) {
        Chassis chassis = config.rules().chassis();
        return config.takesTwists() ? new TwistBase(chassis, periodSeconds) : new DutyBase(chassis, periodSeconds);
    }

    Stopping stopping();

    /** Takes the dead-reckoned pose in each period, and gives the twist that the robot has been making. */
    Twist measure(Pose reckoned, double nowSeconds);

    /** The nearest twist within its limits on speed and acceleration. That is asked before the guard, never after. */
    Twist reachable(Twist wanted);

    DriveCommand follow(Twist twist);

    /** 1 if something held it back from going forwards in the last period, -1 if from going backwards, and otherwise 0. */
    int load();

    /** Whether that load has slowed the wheels as a pair. */
    default boolean isHeldBack() {
        return load() != 0;
    }

    /** It has stopped for a load, which may have been a change in its own drive. */
    default void doubtDrive() {}

    /** The same without feedback, for a test of the very encoders that feedback relies on. */
    default DriveCommand followOpenLoop(Twist twist) {
        return follow(twist);
    }
}
