package covey.fleet.file;

import static covey.input.Key.key;
import static covey.input.ValueType.NOT_NEGATIVE;
import static covey.input.ValueType.POSITIVE;
import static covey.input.ValueType.Plain.FLAG;
import static covey.input.ValueType.Plain.POINT;
import static covey.input.ValueType.between;
import static covey.input.ValueType.choice;
import static covey.input.ValueType.keys;
import static covey.input.ValueType.whole;

import covey.fleet.Sensing;
import covey.input.ValueType;
import covey.input.ValueType.Keys;
import covey.input.ValueType.ListOf;

/** Declares what a fleet file says of a robot's sensors, body and limits. The defaults are those of {@code romi}. */
final class DeviceKeys {
    private static final ValueType DEGREES = between(0, 180);

    private static final Keys SCAN = keys(
            key("range_m", between(0.3, 200), "3.5", "How far the lidar sees."),
            key("rate_hz", between(2, 100), "5", "How many scans it makes a second."),
            key("noise_m", between(0, 0.1), "0.01", "The noise of one range."),
            key("beams", whole(36, 20_000), "360", "How many beams it has in one turn."),
            key("min_range_m", between(0, 2), "0.12", "The least range that it can measure."),
            key(
                            "sweep_s",
                            between(-0.5, 0.5),
                            "The time of the last beam minus that of the first. It is negative for a lidar that spins clockwise.")
                    .otherwise("one clockwise turn; 0 in a recording folder"),
            key(
                    "blind_deg",
                    new ListOf(POINT, 0, 16),
                    "The sectors that the robot's own body hides, each as [from, to] counter-clockwise. Straight ahead is 0."),
            key("match", FLAG, "Whether navigation matches scans against the room's walls.")
                    .otherwise("true where the arena has corners or a map"));

    static final Keys SENSING = keys(
            key(
                            "frame",
                            choice(SensingSection.Frame.class),
                            "Whether sightings are along axes that all robots share, or along each robot's own.")
                    .otherwise("own on wheels, otherwise shared"),
            key("bearing_only", FLAG, "false", "The sensor gives no ranges."),
            key(
                    "range_only",
                    FLAG,
                    "false",
                    "The sensor gives no bearings, as with a UWB radio. This needs fusion and marks."),
            key("field_of_view_deg", between(1, 360), "102", "The sensor's horizontal view.")
                    .otherwise("360 for points and radios"),
            key("range_m", POSITIVE, "3", "How far the sensor sees.").otherwise("30 for radios; no limit for points"),
            key(
                            "min_range_m",
                            between(0, 10),
                            "0.28",
                            "The least range at which a tag can be read. A target must also be half this distance inside the edge of the view.")
                    .otherwise("0 except for a camera with a view under 180°"),
            key("rate_hz", between(1, 1000), "10", "How many frames the sensor gives a second."),
            key("delay_s", between(0, 0.5), "0.08", "How old a frame is when it arrives."),
            key("occlusion", FLAG, "Whether robots hide each other.").otherwise("true for a camera"),
            key("range_noise", between(0, 0.5), "0.03", "The noise of a range, as a fraction of that range.")
                    .otherwise("0 for radios"),
            key("range_noise_m", NOT_NEGATIVE, "0", "Additional range noise that does not depend on the range.")
                    .otherwise("0.1 with range_only; 0.05 for a LinkTrack AOA"),
            key("bearing_noise_deg", DEGREES, "1", "The noise of a bearing.").otherwise("5 for a LinkTrack AOA"),
            key("range_bias", between(0, 0.5), "0.03", "The constant scale error of all ranges, as a fraction."),
            key("bearing_bias_deg", DEGREES, "1.5", "The constant error of all bearings."),
            key(
                    "distortion",
                    between(0, 0.5),
                    "0.03",
                    "The lens distortion, which grows towards the edge of the view. With range_only, it is an offset of every range, in metres."),
            key("outliers", between(0, 1), "0.01", "The fraction of sightings that are outliers."),
            key("correlation_s", between(0, 60), "0.4", "The correlation time of the sightings' noise."),
            key("slip", between(0, 0.5), "0.02", "The scale error and the noise of the wheels."),
            key("scrub_m", between(0, 1), "0", "The distance that is lost for each radian turned."),
            key("path_noise_m", NOT_NEGATIVE, "0", "The noise of odometry, per square root of a metre driven."),
            key("turn_noise_deg", DEGREES, "0", "The noise of odometry, per square root of a radian turned."),
            key("position_walk_m", NOT_NEGATIVE, "0", "The random walk of the position, per square root of a second."),
            key("heading_walk_deg", DEGREES, "0", "The random walk of the heading, per square root of a second."),
            key("heading", choice(Sensing.HeadingSource.class), "The kind of heading sensor.")
                    .otherwise("gyro on wheels, otherwise none"),
            key("gyro_drift_deg_per_min", DEGREES, "1", "How fast a gyro drifts."),
            key("heading_noise_deg", DEGREES, "2", "The noise of a compass."),
            key("fix_noise_m", NOT_NEGATIVE, "0", "The noise of a beacon's position fix."),
            key("scan", SCAN, "The robot has a planar lidar."));

    static final Keys CHASSIS = keys(
            key("diameter_m", between(0.01, 1), "0.165", "The width of the body."),
            key(
                            "scan_diameter_m",
                            between(0.01, 1),
                            "How wide the robot is in the scan of another. A TurtleBot shows only its lidar's turret.")
                    .otherwise("diameter_m"),
            key("track_m", between(0.01, 1), "0.141", "The distance between the wheels."),
            key("wheel_diameter_m", POSITIVE, "0.07", "The diameter of a wheel."),
            key("counts_per_turn", POSITIVE, "47424/33", "The encoder's edges in one turn of a wheel."),
            key("top_speed", between(0.01, 2), "0.3", "The fastest that the firmware drives, in m/s."),
            key("full_duty_speed", between(0.01, 10), "0.7", "A wheel's speed at full power, in m/s.")
                    .otherwise("at least 1.5 times top_speed"),
            key("acceleration", between(0.1, 20), "1", "How fast the robot can gain and lose speed, in m/s²."),
            key("motor_lag_s", between(0.001, 1), "0.08", "The time constant of the motors."),
            key(
                    "motor_mismatch",
                    between(0, 0.3),
                    "0.05",
                    "The fraction by which a motor's strength may differ from nominal."),
            key("timeout_s", between(0.1, 10), "1", "How long the base keeps driving after its last command."));

    // The Romi's own firmware locks its motors at 5.55 V.
    static final Keys SAFETY = keys(
            key("lease_s", between(0.2, 10), "0.5", "How long the station's permission to move lasts."),
            key("stale_s", between(0.1, 10), "0.5", "How long a sensor may be silent before the robot pauses."),
            key("max_std_m", POSITIVE, "0.4", "The uncertainty of position at which the robot pauses.")
                    .otherwise("no limit for points"),
            key("min_volts", NOT_NEGATIVE, "5.8", "The battery voltage at which the robot stops."));

    private DeviceKeys() {}
}
