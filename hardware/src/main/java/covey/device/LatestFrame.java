package covey.device;

import covey.geometry.Sighting;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Hands the newest sightings from a device's thread to the control loop, aged by their wait. */
public final class LatestFrame implements SightingSensor {
    private record Frame(long takenNanos, List<Sighting> sightings) {}

    private final AtomicReference<@Nullable Frame> waiting = new AtomicReference<>();

    public void put(long takenNanos, List<Sighting> sightings) {
        waiting.set(new Frame(takenNanos, sightings));
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        Frame frame = waiting.getAndSet(null);
        return frame == null
                ? null
                : frame.sightings.stream()
                        .map(sighting -> sighting.olderBy((System.nanoTime() - frame.takenNanos) / 1e9))
                        .toList();
    }
}
