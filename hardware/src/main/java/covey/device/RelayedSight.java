package covey.device;

import covey.geometry.Sighting;
import covey.message.Sightings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sightings that the station has worked out from motion capture. */
public final class RelayedSight implements SightingSensor, SelfDiagnosing {
    private static final double STALE_SECONDS = 1;

    private @Nullable Sightings waiting;
    private double takenSeconds = Double.NEGATIVE_INFINITY;
    private boolean silent = true;

    public void put(Sightings frame) {
        if (frame.timeSeconds() > takenSeconds) {
            waiting = frame;
        }
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        Sightings frame = waiting;
        waiting = null;
        boolean fresh = frame != null && Math.abs(nowSeconds - frame.timeSeconds()) < STALE_SECONDS;
        takenSeconds = frame != null && fresh ? frame.timeSeconds() : takenSeconds;
        silent = nowSeconds - takenSeconds > STALE_SECONDS;
        return frame == null || !fresh
                ? null
                : frame.sightings().stream()
                        .map(sighting -> sighting.olderBy(Math.max(0, nowSeconds - frame.timeSeconds())))
                        .toList();
    }

    @Override
    public @Nullable String trouble() {
        return silent ? "no sightings come from the station: it needs --truth, and this robot's body in view" : null;
    }
}
