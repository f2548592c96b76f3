package covey.serial;

import static java.util.Objects.requireNonNull;

import covey.device.LatestFrame;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.geometry.Sighting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A LinkTrack at the robot's centre, of which only the ranges are used. */
public final class RangeRadio implements SightingSensor, SelfDiagnosing {
    private final SerialLine line;
    private final LatestFrame latest = new LatestFrame();

    public RangeRadio(HardwareConfig.Serial serial, Map<Integer, String> tags) {
        line = new SerialLine("LinkTrack", serial);
        line.listen(new RangeFraming(), nodes -> latest.put(System.nanoTime(), sightings(nodes, tags)));
    }

    private static List<Sighting> sightings(List<RangeFraming.Node> nodes, Map<Integer, String> tags) {
        return nodes.stream()
                .filter(node -> tags.containsKey(node.id()) && node.rangeMetres() > 0)
                .map(node -> Sighting.ofRange(requireNonNull(tags.get(node.id())), 2, node.rangeMetres(), 0))
                .toList();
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
