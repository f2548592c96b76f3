package covey.estimation;

import covey.geometry.Pose;
import covey.geometry.Sighting;

/** A sighting, with the time and the dead-reckoned pose at which it was taken. */
public record StampedSighting(Sighting sighting, double takenSeconds, Pose reckoned) {
    public String target() {
        return sighting.target();
    }
}
