package covey.station;

import covey.link.LiveLoop;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The desk of a station that runs in real time. Once its loop has died it answers nothing, since all it knows is old. */
public final class LiveStationHandle implements StationHandle {
    private final Supplier<Station> station;
    private final LiveLoop loop;

    public LiveStationHandle(Supplier<Station> station, LiveLoop loop) {
        this.station = station;
        this.loop = loop;
    }

    @Override
    public <T> T read(Function<Station, T> question) {
        requireAlive();
        return loop.read(() -> question.apply(station.get()));
    }

    @Override
    public void command(Consumer<Station> command) {
        requireAlive();
        loop.command(() -> command.accept(station.get()));
        loop.awaitStep();
    }

    @Override
    public void stop(boolean emergency) {
        loop.publishStop(station.get().stopAtOnce(emergency));
        command(Station::noteStops);
    }

    @Override
    public boolean isConnected() {
        return loop.isConnected();
    }

    private void requireAlive() {
        Throwable cause = loop.failure();
        if (cause != null) {
            throw new RefusedException("The station's loop has died, and the robots stop as their leases run out. "
                    + (cause instanceof OutOfMemoryError
                            ? "It ran out of memory. Give it more, as with COVEY_JAVA_OPTS=-Xmx4g."
                            : "The cause is " + cause + "."));
        }
    }
}
