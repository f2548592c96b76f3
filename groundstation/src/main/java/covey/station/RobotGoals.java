package covey.station;

import static java.util.Objects.requireNonNull;

import covey.geometry.Route;
import covey.geometry.Vector;
import covey.message.Goal;
import covey.message.Message;
import covey.message.Stamp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Each robot's route, and the goals that carry it there one stretch at a time. */
final class RobotGoals {
    /** How far along one goal's route the formation has got. */
    record Progress(Stamp goal, double seconds) {}

    private record Issued(Goal goal, @Nullable RouteSegment stretch) {}

    private final Supplier<Stamp> stamps;
    private final Map<String, Issued> latest = new LinkedHashMap<>();
    private final Map<String, Issued> stretchBefore = new HashMap<>();
    private final Map<String, Goal> unsent = new LinkedHashMap<>();

    RobotGoals(Supplier<Stamp> stamps) {
        this.stamps = stamps;
    }

    void assign(String robot, @Nullable Route route, double travelledSeconds) {
        RouteSegment stretch = route == null ? null : RouteSegment.of(route, travelledSeconds);
        Goal goal = new Goal(robot, stamps.get(), stretch == null ? null : stretch.part());
        latest.put(robot, new Issued(goal, stretch));
        stretchBefore.remove(robot);
        unsent.put(robot, goal);
    }

    /** Sends the next stretch to each robot that is half way through its own. */
    void renew(double travelledSeconds) {
        for (Issued issued : List.copyOf(latest.values())) {
            if (issued.stretch != null && travelledSeconds >= issued.stretch.renewalSeconds()) {
                assign(issued.goal.robot(), issued.stretch.whole(), travelledSeconds);
                stretchBefore.put(issued.goal.robot(), issued);
            }
        }
    }

    /** A robot that the next stretch has yet to reach goes on along the one that it has. */
    Progress progress(String robot, @Nullable Stamp taken, double travelledSeconds) {
        Issued before = stretchBefore.get(robot);
        Issued issued = before != null && before.goal.stamp().equals(taken) ? before : issuedTo(robot);
        return new Progress(
                issued.goal.stamp(), travelledSeconds - (issued.stretch == null ? 0 : issued.stretch.fromSeconds()));
    }

    Stamp stampOf(String robot) {
        return issuedTo(robot).goal.stamp();
    }

    @Nullable
    Route routeOf(String robot) {
        RouteSegment stretch = issuedTo(robot).stretch;
        return stretch == null ? null : stretch.whole();
    }

    @Nullable
    Vector placeOf(String robot, double travelledSeconds) {
        RouteSegment stretch = issuedTo(robot).stretch;
        return stretch == null ? null : stretch.at(travelledSeconds);
    }

    /** Whether any robot has more than a place to stay at. */
    boolean hasJourney() {
        return latest.values().stream()
                .anyMatch(issued -> issued.stretch != null
                        && issued.stretch.whole().points().size() > 1);
    }

    private Issued issuedTo(String robot) {
        return requireNonNull(latest.get(robot));
    }

    void resend(String robot) {
        unsent.put(robot, issuedTo(robot).goal);
    }

    void flush(List<Message> outbox) {
        outbox.addAll(unsent.values());
        unsent.clear();
    }
}
