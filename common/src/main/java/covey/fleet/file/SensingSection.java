package covey.fleet.file;

import covey.fleet.Model;
import covey.fleet.Sensing;
import covey.fleet.Task;
import covey.fleet.WorldPreset;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.List;

/** Reads {@code sensing}. What is left out is exact for {@code ideal}, and the reference robot's for {@code romi}. */
final class SensingSection {
    enum Frame {
        SHARED,
        OWN
    }

    private SensingSection() {}

    /** The preset gives the lasting errors that are left out. Robots expect the typical ones. */
    static Sensing read(
            Section given, Section file, Task task, Model model, int dimension, boolean linkTrack, WorldPreset preset) {
        boolean romi = model == Model.ROMI;
        boolean ownFrame = given.optional("frame")
                .map(value -> value.choice(Frame.class) == Frame.OWN)
                .orElse(romi);
        if (romi && !ownFrame) {
            throw given.get("frame")
                    .wrong(
                            "wheeled robots sense in their own frames. Write 'frame: own', and 'heading: compass' if they know north.");
        }
        if (ownFrame && (dimension < 2 || task == Task.CONSENSUS)) {
            throw given.wrong("a heading needs robots with places in two or more dimensions. Write 'frame: shared'.");
        }
        if (isRangeOnly(given) && (task != Task.FORMATION || given.flag("bearing_only"))) {
            throw given.get("range_only")
                    .wrong(
                            task == Task.FORMATION
                                    ? "with range_only and bearing_only, nothing is left to sense. Keep one."
                                    : "only a formation task uses ranges. Write 'task: formation', or remove range_only.");
        }
        var odometry = new Sensing.Odometry(
                given.number("slip", romi, 0),
                given.number("scrub_m"),
                given.number("path_noise_m"),
                Math.toRadians(given.number("turn_noise_deg")),
                given.number("position_walk_m"),
                Math.toRadians(given.number("heading_walk_deg")));
        var heading = new Sensing.Heading(
                given.optional("heading")
                        .map(value -> value.choice(Sensing.HeadingSource.class))
                        .orElse(romi ? Sensing.HeadingSource.GYRO : Sensing.HeadingSource.NONE),
                Math.toRadians(given.number("gyro_drift_deg_per_min")) / 60,
                Math.toRadians(given.number("heading_noise_deg")));
        boolean byLidar = file.section("hardware").choice("sight", HardwareSection.SightKind.CAMERA)
                == HardwareSection.SightKind.LIDAR;
        Sensing.Scan scan = given.has("scan") || byLidar ? scan(given.section("scan"), file, romi, byLidar) : null;
        return new Sensing(
                ownFrame,
                scan != null && byLidar
                        ? lidarSight(given, scan, ChassisSection.scanDiameterMetres(file.section("chassis")))
                        : sight(given, task, romi, romi && linkTrack, romi ? preset.errors() : 0),
                odometry,
                heading,
                given.number("fix_noise_m"),
                scan);
    }

    /** What is left out is a TurtleBot3's. */
    private static Sensing.Scan scan(Section given, Section file, boolean wheeled, boolean sightsRobots) {
        if (!wheeled) {
            throw given.wrong("only wheeled robots use a lidar. Write 'model: romi', or remove it.");
        }
        Section arena = file.section("arena");
        if (given.flag("match", false) && !arena.has("corners") && !arena.has("map")) {
            throw given.get("match")
                    .wrong("there are no walls to match scans against. Give the arena 'corners' or a 'map'.");
        }
        if (given.number("min_range_m") >= given.number("range_m")) {
            throw given.wrong("min_range_m is not below range_m, so the lidar would see nothing. Correct one of them.");
        }
        return new Sensing.Scan(
                given.number("range_m"),
                given.number("rate_hz"),
                given.number("noise_m"),
                given.flag("match", true),
                given.optional("sweep_s").map(Value::number).orElse(null),
                given.whole("beams"),
                given.number("min_range_m"),
                given.list("blind_deg").stream().map(SensingSection::sector).toList(),
                sightsRobots);
    }

    private static Vector sector(Value value) {
        Vector degrees = value.vector(2);
        if (Math.abs(degrees.y() - degrees.x()) >= 360 || degrees.y() == degrees.x()) {
            throw value.wrong("this sector is empty, or a whole turn. Write it like [150, 210].");
        }
        return degrees.times(Math.PI / 180);
    }

    /** The noise of a range includes that of the turret's announced offset. A lidar has no lens, and so none of a lens's lasting errors. */
    private static Sensing.Sight lidarSight(Section given, Sensing.Scan scan, double turretMetres) {
        for (String key : List.of("bearing_only", "range_only")) {
            if (given.flag(key)) {
                throw given.get(key).wrong("a lidar gives both ranges and bearings. Remove this key.");
            }
        }
        return new Sensing.Sight(
                true,
                2 * Math.PI,
                given.number("range_m", scan.reachMetres(turretMetres)),
                scan.rateHz(),
                0.5 / scan.rateHz(),
                true,
                given.number("range_noise_m", StrictMath.hypot(scan.noiseMetres(), 0.01)),
                given.number("range_noise", 0),
                Math.toRadians(given.number("bearing_noise_deg")),
                given.number("range_bias", 0),
                Math.toRadians(given.number("bearing_bias_deg", 0)),
                given.number("distortion", 0),
                given.number("outliers"),
                given.number("correlation_s"),
                null,
                null);
    }

    static boolean isRangeOnly(Section given) {
        return given.flag("range_only");
    }

    /** Nooploop gives a LinkTrack's accuracy as 5 cm and 5°. A radio of range alone hears all round, far, and past other robots. */
    private static Sensing.Sight sight(Section given, Task task, boolean romi, boolean linkTrack, double errors) {
        boolean rangeOnly = isRangeOnly(given);
        boolean looks = romi && !rangeOnly;
        double viewDegrees = given.number("field_of_view_deg", looks, 360);
        double reachMetres = given.number("range_m", looks, romi ? 30 : Scalars.LARGEST);
        double leastMetres = given.number("min_range_m", looks && !linkTrack && viewDegrees < 180, 0);
        return new Sensing.Sight(
                task != Task.LOCALIZATION && !given.flag("bearing_only"),
                Math.toRadians(viewDegrees),
                reachMetres,
                given.number("rate_hz", romi, 0),
                given.number("delay_s", romi, 0),
                given.flag("occlusion", looks),
                given.number("range_noise_m", romi && rangeOnly ? 0.1 : linkTrack ? 0.05 : 0),
                given.number("range_noise", looks && !linkTrack, 0),
                Math.toRadians(given.number("bearing_noise_deg", romi && !linkTrack, linkTrack ? 5 : 0)),
                given.scaled("range_bias", errors),
                Math.toRadians(given.scaled("bearing_bias_deg", errors)),
                given.scaled("distortion", errors),
                given.number("outliers", romi, 0),
                given.number("correlation_s", errors > 0, 0),
                rangeOnly ? true : null,
                leastMetres == 0 ? null : leastMetres);
    }
}
