package covey.replay;

import static java.util.Objects.requireNonNull;

import covey.device.Motion;
import covey.fleet.Fleet;
import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.score.Errors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the recorded robots that have no mark began, since they cannot be told to turn and look. Each one's dead reckoning is
 * laid onto the first two placed things that it sees or is seen by, and followed back to the start.
 */
final class StartPoses {
    private static final double STEP_SECONDS = 0.1;

    /** Dead reckoning holds sightings together for this long. */
    private static final double WINDOW_SECONDS = 10;

    private static final int FEWEST_MATCHES = 6;
    private static final int MOST_MATCHES = 60;

    /** The places must lie this many times as far apart as the fit is out, which gives a heading to a few degrees. */
    private static final double LEAST_SPREAD = 8;

    private static final double LEAST_STD_METRES = 0.03;

    /** How far dead reckoning may be out, as a share of the path and of the turn. */
    private static final double DRIFT_SHARE = 0.1;

    /** At this time, a point of one robot's dead reckoning was at this place of the fleet's frame. */
    private record Match(double seconds, Vector reckoned, Vector place) {}

    private record Fit(String robot, double seconds, Prior prior) {}

    private final Playback playback;
    private final Map<String, List<Pose>> reckoning = new HashMap<>();

    /** For each robot that is placed, the pose that its dead reckoning starts from. */
    private final Map<String, Prior> starts = new HashMap<>();

    private StartPoses(Playback playback) {
        this.playback = playback;
        playback.fleet().robots().stream()
                .filter(robot -> robot.prior().isMark())
                .forEach(robot -> starts.put(robot.id(), robot.prior()));
    }

    /** The playback's fleet, with a mark for every robot. */
    static Fleet marked(Playback playback) {
        Fleet fleet = playback.fleet();
        StartPoses poses = new StartPoses(playback);
        // A fleet with no frame takes its first robot's, which no truth can be in.
        if (!fleet.hasFrame() && playback.robots().values().stream().noneMatch(RecordedRobot::hasTruth)) {
            poses.starts.put(fleet.ids().get(0), new Prior(Pose.origin(2), 0, 0));
        }
        while (!poses.unplaced().isEmpty()) {
            poses.placeNext();
        }
        return fleet.withPriors(poses.starts);
    }

    /** A robot that matches scans finds itself in the map. */
    private List<String> unplaced() {
        return playback.fleet().ids().stream()
                .filter(id -> !starts.containsKey(id))
                .filter(id -> !playback.fleet().rules().matchesScans()
                        || playback.robot(id).scans().isEmpty())
                .toList();
    }

    private void placeNext() {
        List<String> unplaced = unplaced();
        Fit first = unplaced.stream()
                .flatMap(id -> firstFit(id).stream())
                .min(Comparator.comparingDouble(Fit::seconds))
                .orElseThrow(
                        () -> new BadInputException(
                                playback.name() + ": nothing shows where "
                                        + String.join(", ", unplaced)
                                        + " began. That takes ranges and bearings to two landmarks or robots whose places are known. Give each 'start' and 'heading_deg'."));
        starts.put(first.robot, first.prior);
    }

    private Optional<Fit> firstFit(String robot) {
        List<Match> matches = matchesOf(robot);
        int first = 0;
        for (int last = FEWEST_MATCHES; last <= matches.size(); last++) {
            while (matches.get(first).seconds < matches.get(last - 1).seconds - WINDOW_SECONDS
                    || last - first > MOST_MATCHES) {
                first++;
            }
            Fit fit = last - first < FEWEST_MATCHES ? null : fit(robot, matches.subList(first, last));
            if (fit != null) {
                return Optional.of(fit);
            }
        }
        return Optional.empty();
    }

    private List<Match> matchesOf(String robot) {
        List<Match> matches = new ArrayList<>();
        playback.robots().forEach((observer, recorded) -> {
            for (RecordedRobot.Arrival arrival : recorded.sightings()) {
                Vector offset = arrival.sighting().offset();
                String target = arrival.sighting().target();
                double seconds = arrival.seconds() - arrival.sighting().ageSeconds();
                if (offset != null && observer.equals(robot)) {
                    Vector place = starts.containsKey(target)
                            ? poseOf(target, seconds).position()
                            : playback.fleet().rules().landmarks().get(target);
                    if (place != null) {
                        matches.add(new Match(seconds, reckoned(robot, seconds).toOuter(offset), place));
                    }
                } else if (offset != null && target.equals(robot) && starts.containsKey(observer)) {
                    matches.add(new Match(
                            seconds,
                            reckoned(robot, seconds).position(),
                            poseOf(observer, seconds).toOuter(offset)));
                }
            }
        });
        matches.sort(Comparator.comparingDouble(Match::seconds));
        return matches;
    }

    /** Null unless the matches agree, and fix the heading. One wrong sighting spoils the fit, until the window has passed it. */
    private @Nullable Fit fit(String robot, List<Match> matches) {
        List<Vector> points = matches.stream().map(Match::reckoned).toList();
        List<Vector> places = matches.stream().map(Match::place).toList();
        double stdMetres = Math.max(LEAST_STD_METRES, Errors.rmseAfterAlignment(points, places));
        double spreadMetres = Errors.disagreement(places, null);
        if (spreadMetres < LEAST_SPREAD * stdMetres) {
            return null;
        }
        Pose start = Errors.alignment(points, places);
        double seconds = matches.get(matches.size() - 1).seconds;
        Vector travelled = playback.robot(robot).odometry().at(seconds);
        double stdRadians = stdMetres / spreadMetres + DRIFT_SHARE * Math.min(1, Math.abs(travelled.y()));
        double leverMetres = Vector.mean(points).norm();
        return new Fit(
                robot,
                seconds,
                new Prior(
                        start,
                        stdMetres + stdRadians * leverMetres + DRIFT_SHARE * Math.abs(travelled.x()),
                        stdRadians));
    }

    private Pose poseOf(String robot, double seconds) {
        return requireNonNull(starts.get(robot)).pose().then(reckoned(robot, seconds));
    }

    private Pose reckoned(String robot, double seconds) {
        List<Pose> track = reckoning.computeIfAbsent(robot, this::reckon);
        return track.get((int) Math.max(0, Math.min(track.size() - 1, Math.round(seconds / STEP_SECONDS))));
    }

    private List<Pose> reckon(String robot) {
        RecordedDevices devices = new RecordedDevices(
                playback.robot(robot), playback.fleet().rules().sensing());
        List<Pose> track = new ArrayList<>(List.of(Pose.origin(2)));
        while (track.size() * STEP_SECONDS <= playback.seconds()) {
            Motion motion = devices.move(track.size() * STEP_SECONDS);
            track.add(track.get(track.size() - 1).advanced(motion.pathMetres(), motion.turnRadians()));
        }
        return track;
    }
}
