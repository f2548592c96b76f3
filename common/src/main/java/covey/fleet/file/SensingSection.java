package covey.fleet.file;

import covey.fleet.Model;
import covey.fleet.Sensing;
import covey.fleet.Task;
import covey.fleet.WorldPreset;
import covey.geometry.Scalars;
import covey.input.Section;
import covey.input.Value;

/** Reads {@code sensing}. What is left out is exact for {@code ideal}, and the reference robot's for {@code romi}. */
final class SensingSection {
    enum Frame {
        SHARED,
        OWN
    }

    private SensingSection() {}

    /** The preset gives the lasting errors that are left out. Robots expect the typical ones. */
    static Sensing read(Section given, Task task, Model model, int dimension, boolean linkTrack, WorldPreset preset) {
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
        return new Sensing(
                ownFrame,
                sight(given, task, romi, romi && linkTrack, romi ? preset.errors() : 0),
                odometry,
                heading,
                given.number("fix_noise_m"),
                given.optional("scan").map(value -> scan(value, romi)).orElse(null));
    }

    /** What is left out is a TurtleBot3's. */
    private static Sensing.Scan scan(Value value, boolean wheeled) {
        if (!wheeled) {
            throw value.wrong("only wheeled robots use a lidar. Write 'model: romi', or remove it.");
        }
        Section given = value.section();
        return new Sensing.Scan(given.number("range_m"), given.number("rate_hz"), given.number("noise_m"));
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
