package covey.estimation.locating;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the fleet's frame rests on, and so how far it may be out. */
final class FrameAnchor {
    private final List<Prior> sources;
    private boolean checked;

    FrameAnchor(RobotConfig config) {
        sources = sourcesOf(config);
        checked = sources.isEmpty();
    }

    /** The fleet file's marks, its own first, and its placed landmarks. With none, the fleet makes its own frame, which cannot be wrong. */
    static List<Prior> sourcesOf(RobotConfig config) {
        return Stream.of(
                        Stream.of(config.prior()),
                        requireNonNullElse(config.peers(), Map.<String, Prior>of()).values().stream(),
                        config.rules().landmarks().values().stream().map(at -> new Prior(Pose.at(at), 0, 0)))
                .flatMap(priors -> priors)
                .filter(Prior::isMark)
                .toList();
    }

    /** Two sources have agreed. Robots that all go by one mark agree too, but check nothing. */
    void noteAgreement() {
        checked |= sources.size() > 1;
    }

    boolean isChecked() {
        return checked;
    }

    /** A lone mark's error of heading grows with the distance from it. 0 once the frame is checked. */
    double stdMetres(Vector position) {
        if (checked) {
            return 0;
        }
        Prior mark = sources.get(0);
        return StrictMath.hypot(
                Math.max(0.001, mark.stdMetres()),
                mark.stdRadians() * position.distanceTo(mark.pose().position()));
    }
}
