package covey.station;

import static java.util.Objects.requireNonNull;

import covey.message.Inputs;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Receipt;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.trial.Entry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The station's side of the protocol: it takes reports, answers them with leases, and resends what a robot has missed. */
final class StationProtocol {
    static final Set<String> FILTERS = Collections.unmodifiableSet(
            new TreeSet<>(List.of("robot/+/state", "robot/+/inputs", "robot/+/presence", "truth/+", "station/orders")));

    private static final double RESEND_SECONDS = 0.5;

    private final Roster roster;
    private final FleetOrders orders;
    private final Planner planner;
    private final LiveScore score;
    private final EventLog events;
    private final LocatingHold hold;
    private final List<Lease> leases = new ArrayList<>();
    private final List<Receipt> receipts = new ArrayList<>();
    final OutsideSteering steering;
    private double resentSeconds;

    StationProtocol(
            Roster roster, FleetOrders orders, Planner planner, LiveScore score, EventLog events, LocatingHold hold) {
        this.hold = hold;
        this.roster = roster;
        this.orders = orders;
        this.planner = planner;
        this.score = score;
        this.events = events;
        steering = new OutsideSteering(events);
    }

    void receive(Message message, double nowSeconds) {
        if (message instanceof Message.Connected) {
            orders.resend();
            roster.all().forEach(robot -> planner.resend(robot.id));
        } else if (message instanceof Orders earlier) {
            orders.inherit(earlier);
            catchUp(earlier.stamp(), earlier.stop(), null);
        } else if (message instanceof Inputs piece) {
            if (roster.take(piece, nowSeconds)) {
                RobotRecord robot = roster.recordOf(piece.robot());
                if (robot.take(piece)) {
                    events.inputs(robot.clock.stationSeconds(piece.startSeconds()), piece);
                }
                receipts.add(new Receipt(piece.robot(), piece.boot(), piece.seq()));
            }
        } else if (roster.take(message, nowSeconds) && message instanceof Telemetry report) {
            catchUp(report.ordersStamp(), report.stop(), report.robot());
            catchUp(report.goalStamp(), null, report.robot());
            RobotRecord robot = roster.recordOf(report.robot());
            if (orders.isSelfTest()
                    && report.state() == RobotState.RUNNING
                    && !orders.stamp().isAfter(report.ordersStamp())) {
                robot.noteSelfTestBegun();
            }
            grantLease(robot, nowSeconds);
            score.logSample(report);
        }
    }

    /** In answer to its latest report. A second one for the same report ends when the first does. */
    void grantLease(RobotRecord robot, double nowSeconds) {
        Telemetry report = requireNonNull(robot.telemetry);
        RobotGoals.Progress progress = planner.progress(report.robot(), report.goalStamp());

        if (roster.isAdmitted(robot) && !robot.hasDuplicate(nowSeconds)) {
            List<String> near = hold.isHolding() ? List.of() : roster.near(robot);
            leases.add(new Lease(
                    report.robot(),
                    report.boot(),
                    report.timeSeconds(),
                    progress.goal(),
                    progress.seconds(),
                    hold.isHolding() ? true : null,
                    hold.isHolding() || roster.standing().isEmpty() ? null : roster.standing(),
                    planner.pace() < 1 ? planner.pace() : null,
                    robot.held ? true : null,
                    steering.of(robot),
                    near.isEmpty() ? null : near));
        }
    }

    /** Takes on a later epoch or an emergency stop that others already know of. */
    private void catchUp(@Nullable Stamp seen, @Nullable String stop, @Nullable String robot) {
        if (orders.advanceEpoch(seen)) {
            planner.restamp();
        }
        if (orders.latch(stop)) {
            events.event(
                    Entry.Kind.ALARM,
                    robot,
                    stop != null && stop.startsWith("button-")
                            ? "a stop button has latched an emergency stop"
                            : "an earlier emergency stop is still latched");
        }
    }

    void resendWhatWasMissed(double nowSeconds) {
        if (nowSeconds < resentSeconds + RESEND_SECONDS) {
            return;
        }
        resentSeconds = nowSeconds;
        for (RobotRecord robot : roster.present(nowSeconds)) {
            Telemetry report = requireNonNull(robot.telemetry);
            if (orders.stamp().isAfter(report.ordersStamp())) {
                orders.resend();
            }
            if (planner.goalStamp(robot.id).isAfter(report.goalStamp())) {
                planner.resend(robot.id);
            }
        }
    }

    /** Leases go out only while the fleet runs, and after the orders and goals that they refer to. */
    List<Message> takeOutbox() {
        List<Message> outbox = new ArrayList<>();
        orders.flush(outbox);
        planner.flush(outbox);
        if (orders.isRunning()) {
            outbox.addAll(leases);
        }
        leases.clear();
        outbox.addAll(receipts);
        receipts.clear();
        return outbox;
    }
}
