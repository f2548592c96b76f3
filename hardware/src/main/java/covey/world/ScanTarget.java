package covey.world;

import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.geometry.Pose;
import covey.geometry.Vector;

/** What another robot's lidar can hit of a robot: its own lidar's housing or, if the hull reaches up to the scan, the whole hull. */
record ScanTarget(Vector offset, double radiusMetres, double topMetres) {
    /** How far a TurtleBot's turret reaches above the plane of the scan. */
    private static final double TOP_METRES = 0.009;

    private static final double HULL_TOP_METRES = 0.1;

    static ScanTarget of(RobotSpec robot, Chassis chassis) {
        return chassis.showsOnlyTurret()
                ? new ScanTarget(mountOf(robot).position(), chassis.scanDiameterMetres() / 2, TOP_METRES)
                : new ScanTarget(Vector.zero(2), chassis.diameterMetres() / 2, HULL_TOP_METRES);
    }

    /** The lidar's pose on the robot. */
    static Pose mountOf(RobotSpec robot) {
        return robot.hardware().base() instanceof HardwareConfig.Ros2 base
                ? base.lidarOver(Pose.origin(2))
                : Pose.origin(2);
    }

    /** How far a beam goes to this turret, when its centre is there. Infinite if it passes beside it or above. */
    double rayMetres(Vector centre, SimulatedLidar.Beam beam) {
        Vector offset = centre.minus(beam.from());
        double asideMetres = offset.dot(beam.way().left());
        double metres = offset.dot(beam.way()) - Math.sqrt(radiusMetres * radiusMetres - asideMetres * asideMetres);
        return metres > 0 && metres * beam.slope() < topMetres ? metres : Double.POSITIVE_INFINITY;
    }
}
