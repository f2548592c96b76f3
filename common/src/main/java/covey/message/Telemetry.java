package covey.message;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A robot's report on itself.
 *
 * @param timeSeconds its monotonic clock, which a lease echoes
 * @param stop the emergency stop that it has latched
 * @param ordersStamp the newest orders that it has taken
 * @param goalStamp the newest goal that it has taken
 * @param location absent for points
 * @param locationNote what the operator should know about how it was located, or why it was not
 * @param blockedBy what is in its way, once it has made no progress for ten seconds
 * @param records what its controller has recorded since the last report
 * @param lawMessages how many messages its gossip law has sent since the latest start
 * @param atHome true once a robot that was sent home stands in its start pose
 */
public record Telemetry(
        String robot,
        String boot,
        double timeSeconds,
        Estimate estimate,
        RobotState state,
        @Nullable String reason,
        @Nullable String stop,
        @Nullable Stamp ordersStamp,
        @Nullable Stamp goalStamp,
        long exchanges,
        @Nullable String partner,
        @Nullable Health health,
        @Nullable Location location,
        @Nullable String locationNote,
        @Nullable String blockedBy,

        @JsonDeserialize(contentUsing = AnyFiniteNumber.class) @Nullable
        Map<String, Double> records,

        @Nullable PauseCause pausedBy,
        @Nullable Long lawMessages,
        @Nullable Boolean atHome)
        implements Message {
    public static final int MOST_RECORDS = 16;
    public static final int MOST_REMEMBERED = 100;

    public Telemetry {
        if (records != null
                && (records.size() > MOST_RECORDS
                        || !records.entrySet().stream()
                                .allMatch(entry -> isRecordName(entry.getKey()) && entry.getValue() != null))) {
            throw new IllegalArgumentException("a robot records up to " + MOST_RECORDS + " numbers, with short names");
        }
    }

    public static boolean isRecordName(@Nullable String name) {
        return name != null
                && !name.isBlank()
                && name.length() <= 40
                && name.chars().noneMatch(Character::isISOControl);
    }

    public Telemetry(
            String robot,
            String boot,
            double timeSeconds,
            Estimate estimate,
            RobotState state,
            @Nullable String reason,
            @Nullable String stop,
            @Nullable Stamp ordersStamp,
            @Nullable Stamp goalStamp,
            long exchanges,
            @Nullable String partner,
            @Nullable Health health) {
        this(
                robot,
                boot,
                timeSeconds,
                estimate,
                state,
                reason,
                stop,
                ordersStamp,
                goalStamp,
                exchanges,
                partner,
                health,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    @Override
    public String topic() {
        return "robot/" + robot + "/state";
    }

    /** Whether its estimate is more than a guess. */
    public boolean knowsItsPlace() {
        return location == null || location == Location.LOCATED;
    }

    /**
     * The slow part, sent once a second.
     *
     * @param sensorFault what is wrong with the sensors, if anything
     * @param selfTest what its last self-test found wrong; absent if none has run since it booted
     *
     * @param dropped messages that were malformed or did not fit this fleet
     * @param relocations how often it has found itself to be lost
     * @param suspects targets whose sightings keep disagreeing with the rest
     * @param sensorWarning what makes a working sensor worse
     * @param framesPerSecond that its sighting sensor delivers
     * @param sees the robots and landmarks that it has seen in the last second
     * @param biases the corrections that it has learnt for its sensors
     * @param faults a sentence for each landmark that it has set aside, and under its own id for its own mark and sensors
     * @param frameChecked false while its frame rests on a single source; absent unless it has located
     * @param unlisted the obstacles that it has run into or been told of, if any
     * @param scanFit the share of its lidar's echoes that lie within 0.1 m of the walls; absent unless it matches scans
     * @param remembered the nearest of the things that its lidar has shown and the fleet file lacks, as points 0.1 m apart
     */
    public record Health(
            @Nullable Double batteryVolts,
            @Nullable String sensorFault,
            @Nullable List<String> selfTest,
            long dropped,
            long outliers,
            long relocations,
            List<String> suspects,
            List<LinkQuality> links,
            @Nullable String sensorWarning,
            @Nullable Double framesPerSecond,
            @Nullable List<String> sees,
            @Nullable Map<String, Double> biases,
            @Nullable Boolean blinking,
            @Nullable Map<String, String> faults,
            @Nullable Boolean frameChecked,
            @Nullable UnlistedObstacles unlisted,
            @Nullable Double scanFit,
            @Nullable List<Vector> remembered) {
        public Health {
            if (remembered != null
                    && (remembered.size() > MOST_REMEMBERED
                            || !remembered.stream().allMatch(cell -> cell != null && cell.dimension() == 2))) {
                throw new IllegalArgumentException("a robot reports up to " + MOST_REMEMBERED + " points of the floor");
            }
        }
    }

    /** Running means over a link's latest exchanges. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    public record LinkQuality(String peer, double roundTripSeconds, double loss) {}
}
