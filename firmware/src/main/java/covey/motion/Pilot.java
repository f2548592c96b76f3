package covey.motion;

import covey.device.DriveCommand;
import covey.estimation.Glimpse;
import covey.estimation.LandmarkMap;
import covey.estimation.Trail;
import covey.fleet.Briefing;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.Message;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The motion controller of releases 0.1.0 and 0.2.0.
 *
 * @deprecated write a {@link covey.control.Controller} instead
 */
@Deprecated
public interface Pilot {
    static Pilot of(Briefing briefing, Trail trail) {
        return of(briefing, trail, new LandmarkMap(briefing.rules()));
    }

    static Pilot of(Briefing briefing, Trail trail, LandmarkMap landmarks) {
        return briefing.rules().hasWheels()
                ? new PilotAdapters.Wheeled(briefing.config(), trail, landmarks)
                : new PilotAdapters.Point(briefing.rules());
    }

    /**
     * What a pilot steers by.
     *
     * @param place where its place is at a given time, if it has one
     * @param confirmed whether its estimate may be trusted to drive by
     * @param lostPeer a robot that would be helped by being looked at
     * @param scanClockwise the way to turn while it is not located
     * @param held whether it must stay on its spot for others to locate
     * @param standing robots that the station knows cannot drive
     * @param placeAhead its place after so many more seconds of travel
     * @param errorSamples of its position, where the estimator keeps them
     * @param roundTripSeconds of its latest reports and leases
     * @param controller the velocity that is wanted, given the place if there is one; absent for the σ law
     */
    record Situation(
            double nowSeconds,
            Estimate estimate,
            boolean mayMove,
            DoubleFunction<@Nullable Vector> place,
            boolean confirmed,
            @Nullable String lostPeer,
            Location location,
            boolean scanClockwise,
            boolean held,
            List<String> standing,
            DoubleFunction<@Nullable Vector> placeAhead,
            Supplier<@Nullable Matrix> errorSamples,
            double roundTripSeconds,
            @Nullable Function<@Nullable Vector, Vector> controller) {
        public Situation(
                double nowSeconds,
                Estimate estimate,
                boolean mayMove,
                DoubleFunction<@Nullable Vector> place,
                boolean confirmed,
                @Nullable String lostPeer) {
            this(
                    nowSeconds,
                    estimate,
                    mayMove,
                    place,
                    confirmed,
                    lostPeer,
                    Location.LOCATED,
                    false,
                    false,
                    List.of(),
                    ahead -> place.apply(nowSeconds + ahead),
                    () -> null,
                    0,
                    null);
        }
    }

    /** How often {@link #steer} must be called, whatever else happens. */
    double periodSeconds();

    /** The robot has done its half of an exchange, which it entered with this estimate. */
    void exchanged(Pose before, @Nullable Vector place, boolean mayMove);

    /** False if the announcement does not fit this fleet. */
    boolean hear(Announcement announcement, double nowSeconds);

    /** Takes a new frame. */
    void see(List<Glimpse> glimpses, Pose estimate, double nowSeconds);

    /** Whether a command is waiting that cannot wait for the next period. */
    boolean isUrgent();

    DriveCommand steer(Situation situation, List<Message> outbox);

    /** The topic filters for the announcements that it needs. */
    Set<String> subscriptions();

    /** Movement that has been commanded and is certain to be made, but is not yet measured. */
    Vector unmeasuredMetres();

    /** Whether it has long seen nothing at all, where robots that it hears should be in plain view. */
    default boolean missesNeighbours() {
        return false;
    }

    /** What is in its way, once it has made no progress for ten seconds. */
    default @Nullable String obstruction() {
        return null;
    }
}
