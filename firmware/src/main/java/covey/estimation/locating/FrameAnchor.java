package covey.estimation.locating;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the fleet's frame rests on, and whether anything has checked that. */
public final class FrameAnchor {
    private final List<Prior> sources;
    private boolean checked;

    public FrameAnchor(RobotConfig config) {
        sources = sourcesOf(config);
        checked = sources.isEmpty();
    }

    /** The fleet file's marks, its own first, its placed landmarks and its walls. With none, the fleet makes its own frame, which cannot be wrong. */
    static List<Prior> sourcesOf(RobotConfig config) {
        return Stream.of(
                        Stream.of(config.prior()),
                        requireNonNullElse(config.peers(), Map.<String, Prior>of()).values().stream(),
                        config.rules().landmarks().values().stream().map(at -> new Prior(Pose.at(at), 0, 0)),
                        Stream.of(new Prior(Pose.origin(2), 0, 0))
                                .filter(walls -> config.rules().matchesScans()))
                .flatMap(priors -> priors)
                .filter(Prior::isMark)
                .toList();
    }

    /** Two sources have agreed. Robots that all go by one mark agree too, but check nothing. */
    public void noteAgreement() {
        checked |= sources.size() > 1;
    }

    /** A scan has fitted the walls, each of which checks the others. */
    public void noteWalls() {
        checked = true;
    }

    public boolean isChecked() {
        return checked;
    }

    /** Whether the fleet defines its frame itself. */
    public boolean isOwnFrame() {
        return sources.isEmpty();
    }
}
