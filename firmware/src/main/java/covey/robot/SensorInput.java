package covey.robot;

import covey.device.LaserScan;
import covey.device.Motion;
import covey.device.Readings;
import covey.estimation.CameraDelay;
import covey.estimation.HeadingCheck;
import covey.estimation.Measurements;
import covey.estimation.Odometry;
import covey.estimation.OdometryBuffer;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.estimation.lidar.LidarSight;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Sighting;
import covey.input.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Turns readings into measurements: the best account of the robot's motion, and sightings with the time and pose at which they were really taken. */
final class SensorInput {
    private static final double SHARP_TURN_RADIANS = 0.3;

    /** A turn on the spot with one wheel off the floor is an arc, which can reach a neighbour. */
    private static final double REGRIP_SECONDS = 1;

    /** Smaller errors than these are corrected without a word: in rad/s, and in seconds, where it is just over one frame. */
    private static final double NAMED_DRIFT = Math.toRadians(0.25);

    private static final double NAMED_DELAY_SECONDS = 0.11;

    private final Rules rules;
    private final Sensing sensing;
    private final OdometryBuffer odometry;
    private final HeadingCheck heading;
    private final CameraDelay delay;
    private final LidarSight lidarSight;
    private double firstSeconds = Double.NaN;
    private double movedSeconds;
    private double handledSeconds = Double.NEGATIVE_INFINITY;

    SensorInput(Rules rules) {
        this.rules = rules;
        sensing = rules.sensing();
        lidarSight = new LidarSight(rules);
        odometry = new OdometryBuffer(rules.dimension());
        heading = new HeadingCheck(sensing.heading());
        delay = new CameraDelay(sensing.sight());
    }

    /** While odometry is stale, frames count as empty of anything usable. */
    Measurements take(Readings readings, boolean stale, double nowSeconds) {
        if (Double.isNaN(firstSeconds)) {
            firstSeconds = nowSeconds;
            movedSeconds = nowSeconds;
        }
        Motion measured = heading.take(readings, nowSeconds);
        Motion motion = measured == null ? null : alongChord(measured);
        handledSeconds = heading.feltHandling() ? nowSeconds : handledSeconds;
        double seconds = nowSeconds - movedSeconds;
        if (motion != null) {
            odometry.extend(nowSeconds, motion);
            movedSeconds = nowSeconds;
        }
        double extraSeconds = delay.extraSeconds();
        LaserScan laser = rules.sensing().scan() == null ? null : readings.scan();
        StampedScan scan = laser == null ? null : new StampedScan(laser, odometry, rules, nowSeconds);
        List<StampedSighting> frame = stale
                ? null
                : scan != null && sensing.sightsByLidar()
                        ? lidarSight.see(scan)
                        : readings.frame() == null ? null : stamp(readings.frame(), nowSeconds);
        return new Measurements(
                motion,
                seconds,
                sensing.heading().source() == Sensing.HeadingSource.COMPASS ? readings.heading() : null,
                readings.fix(),
                frame,
                scan,
                heading.feltHandling(),
                delay.extraSeconds() - extraSeconds);
    }

    /** After a pause, one reading can hold a whole arc. */
    private static Motion alongChord(Motion arc) {
        double half = arc.turnRadians() / 2;
        return Math.abs(arc.turnRadians()) < SHARP_TURN_RADIANS
                ? arc
                : new Motion(arc.pathMetres().times(StrictMath.sin(half) / half), arc.turnRadians(), arc.stdMetres());
    }

    private List<StampedSighting> stamp(List<Sighting> frame, double nowSeconds) {
        delay.see(frame, odometry, nowSeconds);
        List<StampedSighting> stamped = new ArrayList<>(frame.size());
        StampedSighting last = null;
        for (Sighting sighting : frame) {
            double takenSeconds = nowSeconds - sighting.ageSeconds() - delay.extraSeconds();
            Pose then =
                    last != null && last.takenSeconds() == takenSeconds ? last.reckoned() : odometry.at(takenSeconds);
            last = new StampedSighting(sighting, takenSeconds, then);
            stamped.add(last);
        }
        return stamped;
    }

    void notePush() {
        heading.notePush();
    }

    LidarSight lidarSight() {
        return lidarSight;
    }

    Odometry odometry() {
        return odometry;
    }

    /** A robot that is started as it boots must first stand for a moment, to show its gyro's drift. So must one whose wheels have lost the floor. */
    boolean mustStand(double nowSeconds) {
        return nowSeconds < handledSeconds + REGRIP_SECONDS
                || (sensing.heading().source() == Sensing.HeadingSource.GYRO
                        && nowSeconds < firstSeconds + HeadingCheck.STANDING_SECONDS - 0.01);
    }

    /** What is far from the fleet file's account, each as the rest of a sentence that begins with "its". */
    List<String> faults() {
        List<String> faults = new ArrayList<>();
        if (Math.abs(heading.drift()) > NAMED_DRIFT) {
            faults.add("gyro drifts " + Numbers.brief(Scalars.rounded(Math.abs(Math.toDegrees(heading.drift())), 1))
                    + "° a second: switch it on again while it stands still");
        }
        if (Math.abs(delay.extraSeconds()) > NAMED_DELAY_SECONDS) {
            faults.add("camera is about "
                    + Numbers.brief(Scalars.rounded(sensing.sight().delaySeconds() + delay.extraSeconds(), 2))
                    + " s late: correct sensing.delay_s");
        }
        return faults;
    }
}
