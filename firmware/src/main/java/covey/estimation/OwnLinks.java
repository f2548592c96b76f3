package covey.estimation;

import covey.fleet.Link;
import covey.fleet.RobotConfig;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The links of one robot that are in force: the fleet file's, or those of a step of its script. */
public final class OwnLinks {
    private final RobotConfig config;
    private @Nullable List<Link> links;

    public OwnLinks(RobotConfig config) {
        this.config = config;
        links = config.links();
    }

    /** Takes the number that the station's orders give. A robot whose copy of the file lacks that step keeps the file's links. */
    public void follow(@Nullable Integer step) {
        links = step == null || step < 0 || step >= config.scriptedLinks().size()
                ? config.links()
                : config.scriptedLinks().get(step);
    }

    /** Null to gossip with whoever is in sight. */
    public @Nullable List<Link> get() {
        return links;
    }
}
