package covey.estimation.tracks;

import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** Tracks in one frame. Each sighting joins the first track of its target that is near enough, or begins a new one. */
public final class TrackSet {
    private static final int MOST_TRACKS = 256;

    final List<Track> tracks = new ArrayList<>();

    public Track add(String target, String observer, Vector place, double withinMetres, double seconds) {
        Track joined = null;
        for (int index = 0; joined == null && index < tracks.size(); index++) {
            Track track = tracks.get(index);
            joined = track.target().equals(target) && track.place().distanceTo(place) < withinMetres ? track : null;
        }
        if (joined == null) {
            joined = new Track(target, observer, place, seconds);
            tracks.add(joined);
            if (tracks.size() > MOST_TRACKS) {
                tracks.remove(0);
            }
        }
        joined.add(observer, place, seconds);
        return joined;
    }
}
