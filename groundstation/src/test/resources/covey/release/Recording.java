import covey.control.*;
import covey.geometry.Vector;

/** What a user might have written. It stands still, and records what it sees. */
public class Recording implements Controller {
    public Vector velocity(Situation now) {
        now.record("heading", now.headingRadians());
        for (Observation seen : now.observations()) {
            if (seen.ageSeconds() >= 0 && seen.bearingRadians() != null && seen.offset() != null) {
                now.record(seen.target(), seen.rangeMetres());
            }
        }
        return Vector.zero(2);
    }
}
