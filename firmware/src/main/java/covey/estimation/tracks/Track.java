package covey.estimation.tracks;

import covey.estimation.integrity.Thresholds;
import covey.geometry.Vector;

/** The sightings that put one target in one place. A phantom puts it elsewhere, and so has a track of its own. */
public final class Track {
    private static final double SMOOTHING = 0.3;

    private final String target;
    private final String firstObserver;
    private final double firstSeconds;
    private Vector place;
    private double lastSeconds;
    private int sightings;
    private boolean seenByOthers;
    int missedFrames;

    Track(String target, String observer, Vector place, double seconds) {
        this.target = target;
        this.place = place;
        firstObserver = observer;
        firstSeconds = seconds;
    }

    void add(String observer, Vector seenAt, double seconds) {
        place = place.plusScaled(SMOOTHING, seenAt.minus(place));
        lastSeconds = seconds;
        sightings++;
        seenByOthers |= !observer.equals(firstObserver);
        missedFrames = 0;
    }

    public String target() {
        return target;
    }

    public Vector place() {
        return place;
    }

    public double lastSeconds() {
        return lastSeconds;
    }

    /** Whether it is more than an outlier. */
    public boolean isConfirmed() {
        return sightings >= Thresholds.LEAST_SIGHTINGS;
    }

    /** Whether it is more than a phantom, which is short-lived and fools one observer only. */
    public boolean isLasting() {
        return seenByOthers || lastSeconds - firstSeconds > Thresholds.LASTING_SECONDS;
    }
}
