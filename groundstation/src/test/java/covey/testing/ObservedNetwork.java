package covey.testing;

import covey.message.Actor;
import covey.message.Message;
import covey.simulation.Network;
import covey.station.Station;
import covey.station.StationHandle;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A network whose robots are each wrapped in something that watches them. */
public record ObservedNetwork(Network network, BiFunction<String, Actor, Actor> tap) implements Network {
    @Override
    public void add(String robot, Actor actor, Message will) {
        network.add(robot, tap.apply(robot, actor), will);
    }

    @Override
    public StationHandle add(Station station) {
        return network.add(station);
    }

    @Override
    public void remove(String robot) {
        network.remove(robot);
    }

    @Override
    public <T> T read(String robot, Supplier<T> reading) {
        return network.read(robot, reading);
    }

    @Override
    public void runUntil(double seconds, BooleanSupplier done) {
        network.runUntil(seconds, done);
    }

    @Override
    public double nowSeconds() {
        return network.nowSeconds();
    }

    @Override
    public void close() {
        network.close();
    }
}
