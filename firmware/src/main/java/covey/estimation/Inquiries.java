package covey.estimation;

import covey.geometry.Vector;
import covey.message.Reply;
import covey.message.Request;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gets a sighting across a lossy radio exactly once. One that goes unanswered is offered again on an idle wake-up, and
 * a responder that has already used it repeats its answer. Where sightings are sparse, each is worth that much.
 */
final class Inquiries {
    private static final double PATIENCE_SECONDS = 0.1;
    private static final double USEFUL_SECONDS = 0.8;
    private static final int MOST_OPEN = 32;

    /**
     * A question that awaits its answer.
     *
     * @param sighting the number of the request that first carried the glimpse
     * @param corrections the filter's, when it asked
     */
    record Open(
            long sighting, Glimpse glimpse, double inflation, String basis, Vector corrections, double askedSeconds) {}

    private record Answered(long sighting, Reply reply) {}

    private final Map<Long, Open> open = new Recent<>(MOST_OPEN);
    private final Map<String, Open> latest = new Recent<>(MOST_OPEN);
    private final Map<Life, Answered> answered = new Recent<>();

    /** The last question about this very glimpse, if there was one. */
    @Nullable
    Open earlier(Glimpse glimpse) {
        Open last = latest.get(glimpse.target());
        return last != null && last.glimpse.equals(glimpse) ? last : null;
    }

    void ask(long seq, Open question) {
        open.put(seq, question);
        latest.put(question.glimpse.target(), question);
    }

    @Nullable
    Glimpse overdue(double nowSeconds) {
        latest.values().removeIf(question -> question.glimpse.takenSeconds() < nowSeconds - USEFUL_SECONDS);
        return latest.values().stream()
                .filter(question -> question.askedSeconds < nowSeconds - PATIENCE_SECONDS)
                .map(Open::glimpse)
                .findFirst()
                .orElse(null);
    }

    /** The question that a reply answers. No other about the same sighting can be answered afterwards. */
    @Nullable
    Open close(Reply reply) {
        Open question = open.get(reply.seq());
        if (question == null || !question.glimpse.target().equals(reply.from())) {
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
        Life initiator = new Life(request.from(), request.boot());
        Answered last = answered.get(initiator);
        if (last == null || last.sighting != sighting) {
            last = new Answered(sighting, workOut.get());
            answered.put(initiator, last);
        }
        return last.reply;
    }
}
