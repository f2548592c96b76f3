package covey.robot;

import covey.device.Motion;
import covey.device.Readings;
import covey.estimation.Estimator;
import covey.estimation.Glimpse;
import covey.estimation.Recent;
import covey.estimation.Trail;
import covey.estimation.locating.Locator;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds readings to the estimator, and keeps the sightings that wait for an exchange. */
final class SensorInput {
    private static final double FRESH_SECONDS = 0.6;

    
    private static final double SHARP_TURN_RADIANS = 0.3;

    private final Rules rules;
    private final Trail trail;
    private final Estimator estimator;
    private final Locator locator;
    private final Map<String, Glimpse> waiting = new Recent<>();
    
    private final GyroTurns gyro = new GyroTurns();
    private double movedSeconds;
    private boolean begun;

    SensorInput(Rules rules, Trail trail, Estimator estimator, Locator locator) {
        this.locator = locator;
        this.rules = rules;
        this.trail = trail;
        this.estimator = estimator;
    }

    /** Returns the new sightings. */
    List<Glimpse> take(double nowSeconds, Readings readings, boolean stale) {
        if (!begun) {
            begun = true;
            movedSeconds = nowSeconds;
            }
        Rotation gyroReading =
                rules.sensing().heading().source() == Sensing.HeadingSource.GYRO ? readings.heading() : null;
        gyro.listen(gyroReading, nowSeconds);
        if (readings.motion() != null) {
            Motion motion = alongChord(gyro.correct(readings.motion(), gyroReading));
            trail.extend(nowSeconds, motion);
            estimator.move(motion, nowSeconds - movedSeconds);
            movedSeconds = nowSeconds;
        }
        if (readings.heading() != null) {
            if (rules.sensing().heading().source() == Sensing.HeadingSource.COMPASS) {
                estimator.face(readings.heading());
            }
        }
        if (readings.fix() != null) {
            estimator.fix(readings.fix());
        }
        return readings.frame() == null || stale ? List.of() : takeFrame(nowSeconds, readings.frame());
    }

    /** After a pause, one reading can hold a whole arc. */
    private static Motion alongChord(Motion arc) {
        double half = arc.turnRadians() / 2;
        return Math.abs(arc.turnRadians()) < SHARP_TURN_RADIANS
                ? arc
                : new Motion(arc.pathMetres().times(StrictMath.sin(half) / half), arc.turnRadians(), arc.stdMetres());
    }

    private List<Glimpse> takeFrame(double nowSeconds, List<Sighting> frame) {
        List<Glimpse> glimpses = new ArrayList<>();
        for (Sighting sighting : frame) {
            double takenSeconds = nowSeconds - sighting.ageSeconds();
            Glimpse glimpse = new Glimpse(sighting, takenSeconds, trail.at(takenSeconds));
            glimpses.add(glimpse);
            
            if (locator.see(glimpse) && !estimator.see(glimpse, nowSeconds)) {
                waiting.put(sighting.target(), glimpse);
            }
        }
        return glimpses;
    }

    /** The targets of fresh sightings that no exchange has used. */
    List<String> inSight(double nowSeconds) {
        waiting.values()
                .removeIf(glimpse -> glimpse.takenSeconds()
                        < nowSeconds - FRESH_SECONDS - rules.sensing().sight().delaySeconds());
        return List.copyOf(waiting.keySet());
    }

    /** Hands a sighting over for one exchange, so that it is never counted twice. */
    @Nullable
    Glimpse use(String target, double nowSeconds) {
        return inSight(nowSeconds).contains(target) ? waiting.remove(target) : null;
    }

    
}
