package covey.replay;

import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.message.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes a playback of a MR.CLAM recording, with the corrections that describe its sensors. */
final class MrclamPlayback {
    /** The odometry is the commanded velocity, which the motion follows late and short. */
    private static final double MOTION_LAG_SECONDS = 0.24;

    private static final double MOTION_GAIN = 0.91;
    private static final double CAMERA_LAG_SECONDS = 0.04;

    /** The "range" is the camera's depth: offset + scale × distance × cos(bearing). */
    private static final double DEPTH_OFFSET_METRES = 0.053;

    private static final double DEPTH_SCALE = 1.024;
    private static final double WIDEST_BEARING_RADIANS = 1;

    private final Recording recording;
    private final double originSeconds;

    /** Measurements with an unknown barcode, or that no camera could have made. */
    private long unusable;

    private MrclamPlayback(Recording recording) {
        this.recording = recording;
        originSeconds = recording.startSeconds();
    }

    /** The description is a fleet file without robots or landmarks. */
    static Playback of(Recording recording, String description) {
        MrclamPlayback reader = new MrclamPlayback(recording);
        Map<String, RecordedRobot> robots = new LinkedHashMap<>();
        recording.robots().forEach((id, track) -> robots.put(id, reader.robot(id, track)));
        return new Playback(
                recording.name(),
                reader.fleet(description, robots),
                robots,
                recording.seconds(),
                reader.unusable,
                List.of());
    }

    private Fleet fleet(String description, Map<String, RecordedRobot> robots) {
        StringBuilder text = new StringBuilder(description).append("robots:\n");
        robots.forEach((id, robot) -> {
            Pose start = robot.truth().at(0, Rotation.NONE);
            text.append(
                    start == null
                            ? "  - {id: %s}\n".formatted(id)
                            : "  - {id: %s, estimate: %s, estimate_heading_deg: %s, estimate_std_m: 0.01, estimate_std_deg: 1}\n"
                                    .formatted(
                                            id,
                                            Json.write(start.position()),
                                            Math.toDegrees(start.heading().radians())));
        });
        text.append("landmarks:\n");
        recording
                .landmarks()
                .forEach((id, at) -> text.append("  - {id: %s, at: %s, std_m: 0}\n".formatted(id, Json.write(at))));
        return FleetFile.parse(recording.name(), text.toString(), Path.of(""));
    }

    private RecordedRobot robot(String id, Recording.Track track) {
        Series truth = track.truth;
        return new RecordedRobot(
                odometry(track.odometry.since(originSeconds - MOTION_LAG_SECONDS)),
                sightings(id, track.measurements.since(originSeconds)),
                List.of(),
                truth == null ? RecordedRobot.Truth.NONE : (seconds, heading) -> truth.poseAt(originSeconds + seconds));
    }

    /** Each command holds until the next. */
    private static Series odometry(Series commands) {
        List<double[]> totals = new ArrayList<>();
        double[] last = commands.rows().get(0);
        double metres = 0;
        double radians = 0;
        for (double[] command : commands.rows()) {
            metres += MOTION_GAIN * (command[0] - last[0]) * last[1];
            radians += MOTION_GAIN * (command[0] - last[0]) * last[2];
            totals.add(new double[] {command[0], metres, radians});
            last = command;
        }
        return new Series(totals);
    }

    private List<RecordedRobot.Arrival> sightings(String robot, Series measurements) {
        double seconds = recording.seconds();
        List<RecordedRobot.Arrival> arrivals = new ArrayList<>();
        for (double[] row : measurements.rows()) {
            if (row[0] <= 0 || row[0] > seconds) {
                continue;
            }
            String target = recording.subjects().getOrDefault((int) row[1], robot);
            if (target.equals(robot)
                    || !(recording.robots().containsKey(target)
                            || recording.landmarks().containsKey(target))
                    || row[2] <= DEPTH_OFFSET_METRES
                    || Math.abs(row[3]) > WIDEST_BEARING_RADIANS) {
                unusable++;
                continue;
            }
            double range = (row[2] - DEPTH_OFFSET_METRES) / (DEPTH_SCALE * Math.cos(row[3]));
            arrivals.add(new RecordedRobot.Arrival(
                    row[0], new Sighting(target, Rotation.ofRadians(row[3]).direction(), range, CAMERA_LAG_SECONDS)));
        }
        return arrivals;
    }
}
