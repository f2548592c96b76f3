package covey.station;

import covey.link.LiveLoop;
import java.util.function.Consumer;
import java.util.function.Function;

/** A thread-safe handle on a station: it reads or commands one between two of its steps. */
public interface StationHandle {
    <T> T read(Function<Station, T> question);

    /** Returns once the command has taken effect, or throws what it threw. */
    void command(Consumer<Station> command);

    /** Stops the fleet. A live station sends the order first, whatever it is busy with, and only then waits its turn. */
    default void stop(boolean emergency) {
        command(emergency ? Station::stopInEmergency : Station::stop);
    }

    /** Whether the station has a connection to its broker. */
    boolean isConnected();

    static StationHandle of(Station station, LiveLoop loop) {
        return new LiveStationHandle(() -> station, loop);
    }
}
