package covey.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.fleet.file.RobotsCopy;
import covey.geometry.Grid;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.message.Estimate;
import covey.message.Inputs;
import covey.message.Message;
import covey.message.Presence;
import covey.message.Release;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.message.Truth;
import covey.message.UnlistedObstacles;
import covey.score.Findings;
import covey.trial.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fleet's robots as the station hears them. */
final class Roster {
    private static final double ALARM_SECONDS = 5;

    private static final int MOST_STANDING = 64;

    private final Fleet fleet;
    private final EventLog events;
    private final Map<String, RobotRecord> records = new LinkedHashMap<>();
    private final List<Link> listedLinks;
    private final double nearMetres;
    private @Nullable String safetyDigest;
    private List<String> standing = List.of();
    private Grid<RobotRecord> mobile = new Grid<>(1, List.of(), Roster::positionOf);
    private UnlistedObstacles unlisted = UnlistedObstacles.NONE;
    private long dropped;
    private String lastDropped = "";
    private double droppedSeconds = Double.NEGATIVE_INFINITY;

    Roster(Fleet fleet, EventLog events) {
        this.fleet = fleet;
        this.events = events;
        nearMetres = fleet.configOf(fleet.robots().get(0)).largest().nearMetres();
        fleet.ids().forEach(id -> records.put(id, new RobotRecord(id)));
        listedLinks = fleet.links() == null
                ? List.of()
                : fleet.links().values().stream().flatMap(List::stream).toList();
    }

    /** False for a message that was counted and dropped. */
    boolean take(Message message, double nowSeconds) {
        if (message instanceof Telemetry report && records.containsKey(report.robot()) && fits(report.estimate())) {
            noteChanges(recordOf(report.robot()), report);
            recordOf(report.robot()).take(report, nowSeconds);
        } else if (message instanceof Truth truth
                && records.containsKey(truth.robot())
                && truth.position().dimension() >= fleet.rules().dimension()) {
            // Motion capture gives a height, which robots on the floor do not have.
            recordOf(truth.robot())
                    .take(
                            new Truth(
                                    truth.robot(),
                                    truth.position().resized(fleet.rules().dimension()),
                                    truth.headingRadians()),
                            nowSeconds);
        } else if (message instanceof Inputs piece && records.containsKey(piece.robot())) {
            return recordOf(piece.robot()).isBoot(piece.boot());
        } else if (message instanceof Presence presence
                && (records.containsKey(presence.robot()) || !presence.online())) {
            Optional.ofNullable(records.get(presence.robot())).ifPresent(known -> known.take(presence));
        } else {
            dropped++;
            droppedSeconds = nowSeconds;
            lastDropped = message.topic() + ": "
                    + (message instanceof Message.Unreadable unreadable
                            ? unreadable.cause()
                            : "it does not fit this fleet file");
            return false;
        }
        return true;
    }

    /** Takes what an earlier station had heard from a robot, when its clock read as given. This station's clock begins then. */
    void inherit(RobotRecord earlier, double earlierSeconds) {
        if (earlier.telemetry != null && fits(earlier.telemetry.estimate())) {
            RobotRecord known = recordOf(earlier.id);
            known.presence = earlier.presence;
            known.telemetry = earlier.telemetry;
            known.health = earlier.health;
            known.heardSeconds = earlier.heardSeconds - earlierSeconds;
            known.clock.hear(earlier.telemetry.timeSeconds(), known.heardSeconds);
        }
    }

    private boolean fits(Estimate estimate) {
        int dimension = fleet.rules().dimension();
        return estimate.position().dimension() == dimension
                && estimate.navigated().position().dimension() == dimension
                && (estimate.covariance() == null || estimate.covariance().hasShape(dimension, dimension));
    }

    private void noteChanges(RobotRecord known, Telemetry report) {
        Telemetry last = known.telemetry;
        if (last == null || last.state() != report.state() || !Objects.equals(last.reason(), report.reason())) {
            events.event(
                    Entry.Kind.STATE,
                    known.id,
                    report.state().name().toLowerCase(Locale.ROOT)
                            + (report.reason() == null ? "" : ": " + report.reason()));
        }
        if (report.blockedBy() != null && (last == null || last.blockedBy() == null)) {
            events.event(Entry.Kind.ALARM, known.id, "is blocked by " + report.blockedBy());
        }
        if (report.locationNote() != null
                && (last == null || !report.locationNote().equals(last.locationNote()))) {
            events.event(Entry.Kind.ALARM, known.id, report.locationNote());
        }
        if (report.health() != null) {
            if (report.health().relocations() > (known.health == null ? 0 : known.health.relocations())) {
                events.event(Entry.Kind.ALARM, known.id, "was moved or had a wrong pose, and is locating again");
            }
            if (report.health().unlisted() != null) {
                learn(report.health().unlisted());
            }
            Map<String, String> faults = requireNonNullElse(report.health().faults(), Map.of());
            for (String suspect : report.health().suspects()) {
                if (!isNews(suspect, faults.containsKey(suspect))) {
                    continue;
                }
                if (faults.containsKey(suspect)) {
                    events.event(Entry.Kind.ALARM, null, faults.get(suspect));
                } else if (!suspect.equals(known.id)) {
                    events.event(
                            Entry.Kind.ALARM,
                            known.id,
                            "keeps seeing " + suspect + " at a position that disagrees with the estimates");
                }
            }
        }
    }

    void learn(UnlistedObstacles more) {
        List<UnlistedObstacles.Spot> before = unlisted.spots();
        // A full list has forgotten spots that a robot may still report, and they are no news.
        boolean full = before.size() == UnlistedObstacles.MOST_SPOTS;
        unlisted = unlisted.merged(more);
        unlisted.spots().stream()
                .filter(spot -> !full && !before.contains(spot))
                .forEach(spot -> events.event(
                        Entry.Kind.ALARM,
                        spot.by(),
                        "ran into something near " + spot.at() + " that is not in the fleet file"));
    }

    List<UnlistedObstacles.Spot> unlisted() {
        return unlisted.spots();
    }

    /** Whether no robot has yet named this suspect, or where its fault is now known, that fault. */
    private boolean isNews(String suspect, boolean explained) {
        return records.values().stream()
                .flatMap(known -> Stream.ofNullable(known.health))
                .noneMatch(health -> explained
                        ? health.faults() != null && health.faults().containsKey(suspect)
                        : health.suspects().contains(suspect));
    }

    Findings findings(double nowSeconds) {
        return Findings.of(present(nowSeconds).stream().map(known -> known.health));
    }

    /** Robots that cannot drive, and so answer no claim: absent for longer than a lease, faulted, or not located. */
    List<String> standing() {
        return standing;
    }

    /** The others that can drive, and whose claims could meet this robot's before either's lease ends. */
    List<String> near(RobotRecord robot) {
        List<String> ids = new ArrayList<>();
        for (RobotRecord other : mobile.within(positionOf(robot))) {
            if (other != robot) {
                ids.add(other.id);
            }
        }
        return ids;
    }

    private static Vector positionOf(RobotRecord known) {
        return requireNonNull(known.telemetry).estimate().navigated().position();
    }

    /** Whether it may have a lease. */
    boolean isAdmitted(RobotRecord known) {
        return known.presence != null && objectionTo(known.presence) == null;
    }

    /** Only robots with a copy of their own give a digest, so a simulation never works out the station's. */
    private @Nullable String objectionTo(Presence presence) {
        if (!presence.firmware().equals(Release.VERSION)) {
            return "it runs Covey " + presence.firmware() + " and the station runs " + Release.VERSION;
        }
        if (presence.safetyDigest() == null) {
            return null;
        }
        if (safetyDigest == null) {
            safetyDigest = RobotsCopy.of(fleet).safetyDigest();
        }
        return presence.safetyDigest().equals(safetyDigest)
                ? null
                : "its arena, obstacles, landmarks, chassis or safety differ from the station's";
    }

    private boolean cannotDrive(RobotRecord known, double nowSeconds) {
        return known.telemetry == null
                || !isAdmitted(known)
                || nowSeconds - known.heardSeconds
                        > Math.max(
                                RobotRecord.SILENT_AFTER_SECONDS,
                                fleet.rules().safety().leaseSeconds())
                || known.telemetry.state() == RobotState.FAULT
                || !known.telemetry.knowsItsPlace();
    }

    void logPresence(double nowSeconds) {
        if (fleet.rules().hasWheels()) {
            Map<Boolean, List<RobotRecord>> split = records.values().stream()
                    .collect(Collectors.partitioningBy(known -> cannotDrive(known, nowSeconds)));
            standing = requireNonNull(split.get(true)).stream()
                    .sorted(Comparator.comparing(known -> known.telemetry == null))
                    .limit(MOST_STANDING)
                    .map(known -> known.id)
                    .toList();
            mobile = new Grid<>(nearMetres, requireNonNull(split.get(false)), Roster::positionOf);
        }
        for (RobotRecord known : records.values()) {
            if (known.isPresent(nowSeconds) != known.wasPresent) {
                known.wasPresent = !known.wasPresent;
                Presence presence = known.presence;
                events.event(
                        Entry.Kind.PRESENCE,
                        known.id,
                        !known.wasPresent
                                ? "left"
                                : presence == null
                                        ? "joined"
                                        : "joined with firmware " + presence.firmware() + " on " + presence.devices()
                                                + " devices");
            }
        }
    }

    /** For an id that a user has given. */
    RobotRecord named(String robot) {
        if (fleet.robot(robot).isEmpty()) {
            throw new BadInputException(
                    "There is no robot '" + robot + "' in this fleet. " + Spelling.remedy(robot, fleet.ids()));
        }
        return recordOf(robot);
    }

    RobotRecord recordOf(String robot) {
        return requireNonNull(records.get(robot));
    }

    Collection<RobotRecord> all() {
        return records.values();
    }

    List<RobotRecord> present(double nowSeconds) {
        return records.values().stream()
                .filter(known -> known.isPresent(nowSeconds))
                .toList();
    }

    long dropped() {
        return dropped;
    }

    List<Telemetry> reports(double nowSeconds) {
        return present(nowSeconds).stream()
                .map(known -> requireNonNull(known.telemetry))
                .toList();
    }

    /** The reports of those present that may have a lease. */
    List<Telemetry> admittedReports(double nowSeconds) {
        return present(nowSeconds).stream()
                .filter(this::isAdmitted)
                .map(known -> requireNonNull(known.telemetry))
                .toList();
    }

    /** Where those present are, as far as they know. */
    Map<String, Vector> positions(double nowSeconds) {
        Map<String, Vector> positions = new LinkedHashMap<>();
        present(nowSeconds).forEach(known -> positions.put(known.id, positionOf(known)));
        return positions;
    }

    /** The estimates that those which can drive steer by. */
    Map<String, Vector> steeringEstimates(double nowSeconds) {
        Map<String, Vector> estimates = new LinkedHashMap<>();
        reports(nowSeconds)
                .forEach(report ->
                        estimates.put(report.robot(), report.estimate().position()));
        standing.forEach(estimates::remove);
        return estimates;
    }

    /** The file's links, or where it has none, each robot's latest exchange. */
    List<Link> links() {
        if (fleet.links() != null) {
            return listedLinks;
        }
        return records.values().stream()
                .flatMap(known -> Stream.ofNullable(known.telemetry)
                        .flatMap(report -> Stream.ofNullable(report.partner()))
                        .map(partner -> new Link(known.id, partner, 1, null)))
                .toList();
    }

    List<String> alarms(double nowSeconds) {
        List<String> alarms = new ArrayList<>();
        records.values().stream()
                .filter(known -> known.hasDuplicate(nowSeconds))
                .forEach(known -> alarms.add(
                        "Two boards call themselves " + known.id + ". Neither may move until one is switched off."));
        present(nowSeconds).stream()
                .flatMap(known -> Stream.ofNullable(known.presence))
                .filter(presence -> presence.logFault() != null)
                .forEach(presence ->
                        alarms.add(presence.robot() + " is not logging its inputs: " + presence.logFault() + "."));
        for (RobotRecord robot : present(nowSeconds)) {
            Telemetry report = requireNonNull(robot.telemetry);
            String objection = robot.presence == null ? null : objectionTo(robot.presence);
            if (objection != null) {
                alarms.add(robot.id + " may not drive, because " + objection
                        + ". Stop the fleet, and run 'covey update'.");
            }
            if (report.blockedBy() != null) {
                alarms.add(robot.id + " is blocked by " + report.blockedBy() + ".");
            }
            if (report.locationNote() != null) {
                alarms.add(robot.id + " " + report.locationNote() + ".");
            }
        }
        findings(nowSeconds).faults().values().forEach(fault -> alarms.add(fault + "."));
        if (!unlisted.spots().isEmpty()) {
            alarms.add("The fleet goes round something near "
                    + unlisted.spots().get(0).at()
                    + (unlisted.spots().size() > 1 ? " and " + (unlisted.spots().size() - 1) + " more" : "")
                    + " that is not in the fleet file. Once it is gone, clear the obstacles.");
        }
        if (nowSeconds - droppedSeconds < ALARM_SECONDS) {
            alarms.add("A message was dropped, on " + lastDropped + ".");
        }
        return alarms;
    }
}
