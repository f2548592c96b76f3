package covey.station;

import covey.fleet.Variant;
import covey.geometry.Vector;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Stamp;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fleet-wide desired state, and the stamps that put all desired state in order. It has a lock of its own, so that a stop need not wait for the station's. */
final class FleetOrders {
    private static final int MOST_CLEARED = 64;

    private final Set<String> stops = new LinkedHashSet<>();
    private final Deque<String> cleared = new ArrayDeque<>();
    private final List<String> unnotedStops = new ArrayList<>();
    private long epoch;
    private long number;
    private @Nullable String run;
    private @Nullable Vector leader;
    private Stamp stamp;
    private boolean unsent = true;
    private boolean selfTest;
    private boolean home;
    private @Nullable Variant variant;
    private Orders.@Nullable Locate locate;
    private Orders.@Nullable Blink blink;
    private @Nullable Stamp obstaclesCleared;
    private @Nullable Map<String, Double> parameters;

    private @Nullable List<String> shutdown;
    private @Nullable Integer links;

    FleetOrders(long epoch, @Nullable Vector leader) {
        this.epoch = epoch;
        this.leader = leader;
        stamp = new Stamp(epoch, 0);
    }

    synchronized Stamp nextStamp() {
        return new Stamp(epoch, ++number);
    }

    /** Moves past an epoch that robots already obey, as after the laptop's clock was put back; true if it had to. */
    synchronized boolean advanceEpoch(@Nullable Stamp seen) {
        if (seen == null || !seen.isAfter(new Stamp(epoch, number))) {
            return false;
        }
        epoch = seen.epoch() + 1;
        revise();
        return true;
    }

    synchronized void start(boolean forSelfTest) {
        requireUnlatched();
        requireNoNewerStop();
        selfTest = forSelfTest;
        home = false;
        shutdown = null;
        revise();
        run = name(stamp);
    }

    synchronized void sendHome() {
        start(false);
        home = true;
    }

    /** Holds until the next stop, so that the orders to stop never carry code. */
    synchronized void vary(Variant next) {
        variant = next;
        revise();
    }

    private void requireUnlatched() {
        if (isLatched()) {
            Phase.EMERGENCY_STOP.require(Phase.Command.START);
        }
    }

    /** A stop that has overtaken a command must not be undone by it. */
    private void requireNoNewerStop() {
        if (!unnotedStops.isEmpty()) {
            throw new RefusedException("The fleet was stopped meanwhile.");
        }
    }

    /** Belongs to the run in force. */
    synchronized void locate(boolean marks) {
        revise();
        locate = new Orders.Locate(name(stamp), marks);
    }

    synchronized void shutDown(List<String> boots) {
        shutdown = boots;
        revise();
    }

    synchronized void blink(String robot) {
        revise();
        blink = new Orders.Blink(name(stamp), robot);
    }

    synchronized void tune(Map<String, Double> values) {
        parameters = values;
        revise();
    }

    /** Null while the fleet file's hold. */
    synchronized @Nullable Map<String, Double> parameters() {
        return parameters;
    }

    synchronized Stamp clearObstacles() {
        revise();
        obstaclesCleared = stamp;
        return stamp;
    }

    synchronized void stop() {
        locate = null;
        selfTest = false;
        home = false;
        variant = null;
        run = null;
        revise();
    }

    synchronized void stopInEmergency() {
        latch(name(nextStamp()));
    }

    /** Stops from any thread, and returns the orders that say so. Nothing undoes it before {@link #takeUnnotedStops}. */
    synchronized Orders stopAtOnce(boolean emergency) {
        if (emergency) {
            stopInEmergency();
        } else {
            stop();
        }
        unnotedStops.add(emergency ? "emergency stop" : "stop");
        return current();
    }

    /** As the log names them. */
    synchronized List<String> takeUnnotedStops() {
        List<String> taken = List.copyOf(unnotedStops);
        unnotedStops.clear();
        return taken;
    }

    /** Takes on a stop from a robot or an earlier station; true if it is news. */
    synchronized boolean latch(@Nullable String stop) {
        if (stop == null || cleared.contains(stop) || !stops.add(stop)) {
            return false;
        }
        stop();
        return true;
    }

    synchronized void clear() {
        requireNoNewerStop();
        markCleared(List.copyOf(stops));
        revise();
    }

    /** Remembers what an earlier station cleared, for robots that were away at the time. */
    synchronized void inherit(Orders earlier) {
        if (earlier.stamp().epoch() != epoch && !cleared.containsAll(earlier.cleared())) {
            markCleared(earlier.cleared());
            revise();
        }
    }

    private void markCleared(List<String> names) {
        names.forEach(stops::remove);
        names.stream().filter(name -> !cleared.contains(name)).forEach(cleared::add);
        while (cleared.size() > Math.max(MOST_CLEARED, names.size())) {
            cleared.remove();
        }
    }

    synchronized void lead(Vector state) {
        leader = state;
        revise();
    }

    synchronized void relink(int number) {
        links = number;
        revise();
    }

    private void revise() {
        stamp = nextStamp();
        unsent = true;
    }

    private static String name(Stamp stamp) {
        return stamp.epoch() + "-" + stamp.number();
    }

    synchronized boolean isRunning() {
        return run != null;
    }

    synchronized boolean isSelfTest() {
        return selfTest;
    }

    synchronized boolean isHoming() {
        return home;
    }

    synchronized boolean isLatched() {
        return !stops.isEmpty();
    }

    @Nullable
    synchronized Vector leader() {
        return leader;
    }

    synchronized Stamp stamp() {
        return stamp;
    }

    synchronized void resend() {
        unsent = true;
    }

    synchronized void flush(List<Message> outbox) {
        if (unsent) {
            outbox.add(current());
        }
        unsent = false;
    }

    private Orders current() {
        return new Orders(
                stamp,
                run,
                selfTest ? true : null,
                leader,
                stops.stream().findFirst().orElse(null),
                List.copyOf(cleared),
                locate,
                blink,
                obstaclesCleared,
                parameters,
                shutdown,
                links,
                home ? true : null,
                variant);
    }
}
