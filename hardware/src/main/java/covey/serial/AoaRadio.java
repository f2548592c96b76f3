package covey.serial;

import static java.util.Objects.requireNonNull;

import covey.device.LatestFrame;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A LinkTrack AOA at the robot's centre, facing forwards, taken to count angles counter-clockwise. */
public final class AoaRadio implements SightingSensor, SelfDiagnosing {
    private final SerialLine line;
    private final LatestFrame latest = new LatestFrame();

    public AoaRadio(HardwareConfig.Serial serial, int sign, Sensing.Sight sight, Map<Integer, String> tags) {
        line = new SerialLine("LinkTrack", serial);
        line.listen(
                new AoaFraming(),
                nodes -> latest.put(
                        System.nanoTime(),
                        nodes.stream()
                                .filter(node -> tags.containsKey(node.id())
                                        && node.rangeMetres() > 0
                                        && Math.abs(node.angleDegrees()) <= 180)
                                .map(node -> new Sighting(
                                        requireNonNull(tags.get(node.id())),
                                        Rotation.ofDegrees(sign * node.angleDegrees())
                                                .direction(),
                                        sight.ranges() ? node.rangeMetres() : null,
                                        0))
                                .toList()));
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        return latest.read(nowSeconds);
    }

    @Override
    public @Nullable String trouble() {
        return line.trouble();
    }
}
