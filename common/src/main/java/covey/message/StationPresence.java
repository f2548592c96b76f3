package covey.message;

/**
 * That a station commands this fleet. It is repeated, and not retained, so that a dead station holds no other back.
 *
 * @param station names one life of a station
 * @param startedMillis by that station's time of day
 */
public record StationPresence(String station, long startedMillis) implements Message {
    @Override
    public String topic() {
        return "station/presence";
    }

    /** Two stations agree on this, however wrong their clocks are. */
    public boolean outranks(StationPresence other) {
        return startedMillis != other.startedMillis
                ? startedMillis < other.startedMillis
                : station.compareTo(other.station) < 0;
    }
}
