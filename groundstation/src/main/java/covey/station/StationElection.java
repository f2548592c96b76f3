package covey.station;

import covey.message.Actor;
import covey.message.Message;
import covey.message.StationPresence;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;

/** Keeps a fleet to one station. This one listens before it speaks, and never speaks again once it finds another in command. */
public final class StationElection implements Actor {
    private static final double ANNOUNCING_SECONDS = 0.25;

    /** Four announcements, of which one is enough. */
    private static final double LISTENING_SECONDS = 4 * ANNOUNCING_SECONDS;

    private enum Role {
        LISTENING,
        COMMANDING,
        REFUSED
    }

    private final Actor station;
    private final StationPresence own = new StationPresence(UUID.randomUUID().toString(), System.currentTimeMillis());
    private volatile Role role;
    private double listenedSeconds = Double.POSITIVE_INFINITY;
    private double announcedSeconds = Double.NEGATIVE_INFINITY;
    private Set<String> filters = Set.of();

    /** No one can be ahead of a station on a broker that it has only just started itself. */
    public StationElection(Actor station, boolean hasOwnBroker) {
        this.station = station;
        role = hasOwnBroker ? Role.COMMANDING : Role.LISTENING;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        List<Message> rest = new ArrayList<>();
        for (Message message : inbox) {
            if (message instanceof StationPresence other) {
                // Two can both be in command, as when their brokers have just been bridged.
                giveWayIf(role == Role.LISTENING || other.outranks(own));

            } else {
                listenedSeconds =
                        message instanceof Message.Connected ? nowSeconds + LISTENING_SECONDS : listenedSeconds;
                rest.add(message);
            }
        }
        if (role == Role.LISTENING && nowSeconds >= listenedSeconds) {
            role = Role.COMMANDING;
            // Has the station say again all that was held back.
            rest.add(new Message.Connected("station"));
        }
        Output output = station.step(nowSeconds, rest);
        return new Output(spoken(output.outbox(), nowSeconds), output.wakeSeconds(), filters(output.subscriptions()));
    }

    private void giveWayIf(boolean outranked) {
        role = outranked ? Role.REFUSED : role;
    }

    private List<Message> spoken(List<Message> outbox, double nowSeconds) {
        if (role != Role.COMMANDING) {
            return List.of();
        }
        if (nowSeconds < announcedSeconds + ANNOUNCING_SECONDS) {
            return outbox;
        }
        announcedSeconds = nowSeconds;
        List<Message> all = new ArrayList<>(outbox);
        all.add(own);
        return all;
    }

    private Set<String> filters(Set<String> wanted) {
        if (filters.isEmpty() || !filters.containsAll(wanted)) {
            filters = new TreeSet<>(wanted);
            filters.add(own.topic());
        }
        return filters;
    }

    /** False while it still listens. Throws as {@link #requireNoRival} does. */
    public boolean isInCommand() {
        requireNoRival();
        return role == Role.COMMANDING;
    }

    /** Throws if another station commands the fleet. */
    public void requireNoRival() {
        if (role == Role.REFUSED) {
            throw new RefusedException("Another station already commands this fleet through this broker, so this one"
                    + " ends. Use that station's page, or end it first.");
        }
    }
}
