package covey.message;

import covey.geometry.Sighting;
import java.util.List;

/**
 * What one robot's sensor would have seen, by motion capture. It holds no position.
 *
 * @param timeSeconds on that robot's clock; the sightings' ages count back from it
 */
public record Sightings(String robot, String boot, double timeSeconds, List<Sighting> sightings) implements Message {
    public Sightings {
        if (!sightings.stream().allMatch(seen -> seen.direction().dimension() == 2 && seen.ageSeconds() >= 0)) {
            throw new IllegalArgumentException("a sighting lies in the plane, and in the past");
        }
    }

    @Override
    public String topic() {
        return "station/sightings/" + robot;
    }

    @Override
    public boolean wakes() {
        return false;
    }
}
