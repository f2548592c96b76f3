package covey.estimation.locating;

import static java.util.Objects.requireNonNull;

import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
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
final class ScanExchange {
    private static final double FRESH_SECONDS = 0.5;

    private final String id;
    private final Rules rules;
    private final List<String> peers;
    private final ScanTable table;
    private final RandomGenerator random;
    private final Map<String, StampedSighting> unasked = new RecentMap<>(32);
    private final Map<Long, StampedSighting> asked = new RecentMap<>(32);

    ScanExchange(RobotConfig config, ScanTable table, RandomGenerator random) {
        this.table = table;
        this.random = random;
        id = config.id();
        rules = config.rules();
        peers = config.peers() == null ? List.of() : List.copyOf(config.peers().keySet());
    }

    void see(StampedSighting stamped) {
        if (!rules.isLandmark(stamped.target())) {
            unasked.put(stamped.target(), stamped);
        }
    }

    /** Mostly one that it has just seen. Otherwise any peer, so that it also learns of those that it cannot see. */
    @Nullable
    Request ask(String boot, long seq, double nowSeconds) {
        unasked.values().removeIf(stamped -> stamped.takenSeconds() < nowSeconds - FRESH_SECONDS);
        List<String> choices = !unasked.isEmpty() && (peers.isEmpty() || random.nextInt(4) > 0)
                ? List.copyOf(unasked.keySet())
                : peers;
        if (choices.isEmpty()) {
            return null;
        }
        String peer = choices.get(random.nextInt(choices.size()));
        StampedSighting stamped = unasked.remove(peer);
        if (stamped != null) {
            asked.put(seq, stamped);
        }
        var question = new Locating.Question(
                table.serials(nowSeconds),
                table.passedOn(id, nowSeconds),
                stamped == null ? null : Scalars.rounded(nowSeconds - stamped.takenSeconds(), 3));
        return new Request(id, peer, boot, seq, null, null, null, question, null);
    }

    Reply answer(Request request, String boot, @Nullable Vector position, double nowSeconds) {
        Locating.Question question = request.locating();
        if (question != null && question.scan() != null) {
            takeScan(question.scan(), nowSeconds);
        }
        var answer = new Locating.Answer(
                question == null ? List.of() : table.lackedBy(question.have(), nowSeconds), position);
        return new Reply(id, request.from(), boot, request.boot(), request.seq(), null, null, null, answer, null);
    }

    private void takeScan(Locating.Scan scan, double nowSeconds) {
        if (!scan.robot().equals(id)) {
            table.put(scan, nowSeconds);
        }
    }

    void hear(Reply reply, Search search, double nowSeconds) {
        Locating.Answer answer = requireNonNull(reply.locating());
        answer.scans().forEach(scan -> takeScan(scan, nowSeconds));
        StampedSighting stamped = asked.remove(reply.seq());
        if (answer.position() != null && answer.position().dimension() == 2) {
            search.noteLocated(reply.from());
            if (stamped != null && stamped.target().equals(reply.from())) {
                search.constraint(stamped, answer.position());
            }
        }
    }
}
