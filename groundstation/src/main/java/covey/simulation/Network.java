package covey.simulation;

import covey.message.Actor;
import covey.message.Message;
import covey.station.Station;
import covey.station.StationHandle;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Where actors meet. */
public interface Network extends AutoCloseable {
    /** Connects a robot. Its will is published when it is removed. */
    void add(String robot, Actor actor, Message will);

    StationHandle add(Station station);

    /** Cuts a robot off, as a power switch does. */
    void remove(String robot);

    /** Reads a robot between two of its steps. */
    <T> T read(String robot, Supplier<T> reading);

    /** Lets time pass until then, or until the condition holds. */
    void runUntil(double seconds, BooleanSupplier done);

    double nowSeconds();

    /** Has all robots queue for one radio channel, where the network can simulate that. */
    default void shareChannel(double framesPerSecond) {}

    /** Lets robots that wake at one moment step at once, where the network does not do so anyway. The barrier is called first, with that time. */
    default void stepTogether(DoubleConsumer barrier) {}

    @Override
    void close();
}
