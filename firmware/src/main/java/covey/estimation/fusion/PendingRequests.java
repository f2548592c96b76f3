package covey.estimation.fusion;

import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.estimation.StampedSighting;
import covey.message.Reply;
import covey.message.Request;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Requests that await their replies. Gets a sighting across a lossy radio exactly once. One that goes unanswered is offered again on an idle wake-up, and
 * a responder that has already used it repeats its answer. Where sightings are sparse, each is worth that much.
 */
final class PendingRequests {
    private static final double RETRY_SECONDS = 0.1;
    private static final double USEFUL_SECONDS = 0.8;
    private static final int MOST_PENDING = 32;

    /**
     * A question that awaits its answer.
     *
     * @param sighting the number of the request that first carried the stamped
     * @param corrected the filter's when it asked
     */
    record Pending(
            long sighting,
            StampedSighting stamped,
            double inflation,
            String basis,
            PoseFilter.Corrected corrected,
            double askedSeconds) {}

    private record Answered(long sighting, Reply reply) {}

    private final Map<Long, Pending> open = new RecentMap<>(MOST_PENDING);
    private final Map<String, Pending> latest = new RecentMap<>(MOST_PENDING);
    private final Map<RobotBoot, Answered> answered = new RecentMap<>();

    /** The last question about this very stamped, if there was one. */
    @Nullable
    Pending earlier(StampedSighting stamped) {
        Pending last = latest.get(stamped.target());
        return last != null && last.stamped.equals(stamped) ? last : null;
    }

    void ask(long seq, Pending question) {
        open.put(seq, question);
        latest.put(question.stamped.target(), question);
    }

    @Nullable
    StampedSighting overdue(double nowSeconds) {
        latest.values().removeIf(question -> question.stamped.takenSeconds() < nowSeconds - USEFUL_SECONDS);
        return latest.values().stream()
                .filter(question -> question.askedSeconds < nowSeconds - RETRY_SECONDS)
                .map(Pending::stamped)
                .findFirst()
                .orElse(null);
    }

    /** The question that a reply answers. No other about the same sighting can be answered afterwards. */
    @Nullable
    Pending close(Reply reply) {
        Pending question = open.get(reply.seq());
        if (question == null || !question.stamped.target().equals(reply.from())) {
            return null;
        }
        open.values().removeIf(other -> other.sighting == question.sighting);
        latest.values().removeIf(other -> other.sighting == question.sighting);
        return question;
    }

    void forgetQuestions() {
        open.clear();
        latest.clear();
    }

    /** As responder: the reply for a sighting, worked out only the first time. */
    Reply answerOnce(Request request, long sighting, Supplier<Reply> workOut) {
        RobotBoot initiator = new RobotBoot(request.from(), request.boot());
        Answered last = answered.get(initiator);
        if (last == null || last.sighting != sighting) {
            last = new Answered(sighting, workOut.get());
            answered.put(initiator, last);
        }
        return last.reply;
    }
}
