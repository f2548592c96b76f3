package covey.estimation.locating;

import static java.util.Objects.requireNonNull;

import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Locating;
import covey.message.Reply;
import covey.message.Request;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The messages of locating: scans go from robot to robot, and a located robot says where it was when it was seen. */
public final class ScanExchange {
    private static final double FRESH_SECONDS = 0.5;

    private final RobotConfig config;
    private final String id;
    private final Rules rules;
    private final List<String> peers;
    private final ScanTable table;
    private final RandomGenerator random;
    private final Map<String, StampedSighting> unasked = new RecentMap<>(32);
    private final Map<Long, StampedSighting> asked = new RecentMap<>(32);

    public ScanExchange(RobotConfig config, RandomGenerator random) {
        this.config = config;
        table = new ScanTable(config.id());
        this.random = random;
        id = config.id();
        rules = config.rules();
        peers = config.peers() == null ? List.of() : List.copyOf(config.peers().keySet());
    }

    /** A search from this dead-reckoned pose, which shares the scans that robots have sent. */
    public Search newSearch(Pose reckoned, Locating.@Nullable Mark mark, double nowSeconds) {
        return new Search(config, reckoned, mark, table, random.nextInt(1 << 30), nowSeconds);
    }

    /** The robot has been moved, so what was seen before says nothing about it. */
    public void forget(double nowSeconds) {
        table.clear(nowSeconds);
    }

    public void see(StampedSighting stamped) {
        if (!rules.isLandmark(stamped.target())) {
            unasked.put(stamped.target(), stamped);
        }
    }

    /** Mostly one that it has just seen. Otherwise any peer, so that it also learns of those that it cannot see. */
    public @Nullable Request ask(WakeUp wakeUp) {
        double nowSeconds = wakeUp.nowSeconds();
        unasked.values().removeIf(stamped -> stamped.takenSeconds() < nowSeconds - FRESH_SECONDS);
        List<String> choices = !unasked.isEmpty() && (peers.isEmpty() || random.nextInt(4) > 0)
                ? List.copyOf(unasked.keySet())
                : peers;
        if (choices.isEmpty()) {
            return null;
        }
        String peer = choices.get(random.nextInt(choices.size()));
        Request request = wakeUp.request(peer);
        StampedSighting stamped = unasked.remove(peer);
        if (stamped != null) {
            asked.put(request.seq(), stamped);
        }
        var question = new Locating.Question(
                table.serials(nowSeconds),
                table.passedOn(id, nowSeconds),
                stamped == null ? null : Scalars.rounded(nowSeconds - stamped.takenSeconds(), 3));
        return request.with(question);
    }

    public Locating.Answer answer(Locating.@Nullable Question question, @Nullable Vector position, double nowSeconds) {
        if (question != null && question.scan() != null) {
            takeScan(question.scan(), nowSeconds);
        }
        return new Locating.Answer(
                question == null ? List.of() : table.lackedBy(question.have(), nowSeconds), position);
    }

    private void takeScan(Locating.Scan scan, double nowSeconds) {
        if (!scan.robot().equals(id)) {
            table.put(scan, nowSeconds);
        }
    }

    public void hear(Reply reply, Search search, double nowSeconds) {
        Locating.Answer answer = requireNonNull(reply.locating());
        answer.scans().forEach(scan -> takeScan(scan, nowSeconds));
        StampedSighting stamped = asked.remove(reply.seq());
        if (answer.position() != null && answer.position().dimension() == 2) {
            search.noteLocated(reply.from());
            if (stamped != null && stamped.target().equals(reply.from())) {
                search.seeLocated(stamped, answer.position());
            }
        }
    }
}
