package covey.host;

import covey.fleet.Fleet;
import covey.message.Actor;
import covey.message.Message;
import covey.station.Station;
import covey.trial.TrialLog;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One trial after another on one connection. Each has a station of its own, whose clock begins with it. */
final class TrialSeries implements Actor {
    record Trial(Fleet fleet, Station station, TrialLog log) {}

    /** The broker sends what it has retained only once, so a later station gets it from here. */
    private final Map<String, Message> retained = new HashMap<>();

    private volatile Trial trial;
    private double originSeconds = Double.NaN;
    private boolean connected;

    TrialSeries(Trial first) {
        trial = first;
    }

    Trial current() {
        return trial;
    }

    /** The same trial, whose fleet file has changed in nothing that its station goes by. */
    void amend(Fleet fleet) {
        trial = new Trial(fleet, trial.station, trial.log);
    }

    void begin(Trial next) {
        trial = next;
        originSeconds = Double.NaN;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        List<Message> heard = inbox;
        if (Double.isNaN(originSeconds)) {
            originSeconds = nowSeconds;
            heard = connected
                    ? Stream.of(List.<Message>of(new Message.Connected("station")), retained.values(), inbox)
                            .flatMap(Collection::stream)
                            .toList()
                    : inbox;
        }
        for (Message message : inbox) {
            connected |= message instanceof Message.Connected;
            if (message.retained() && (retained.size() <= Fleet.MOST_ROBOTS || retained.containsKey(message.topic()))) {
                retained.put(message.topic(), message);
            }
        }
        Output output = trial.station.step(nowSeconds - originSeconds, heard);
        // A nanosecond late, so that changing clocks never rounds to before the time that was asked for.
        return new Output(output.outbox(), output.wakeSeconds() + originSeconds + 1e-9, output.subscriptions());
    }
}
