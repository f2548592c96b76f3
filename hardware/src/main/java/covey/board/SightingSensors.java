package covey.board;

import covey.camera.TagCamera;
import covey.device.RelayedSight;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.serial.AoaRadio;
import covey.serial.RangeRadio;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Opens the sighting sensor that a kit names, whatever its base. */
public final class SightingSensors {
    private SightingSensors() {}

    /** Null where the robot sights by its lidar, which is no device of its own. */
    public static @Nullable SightingSensor of(HardwareConfig hardware, Rules rules, Map<Integer, String> tags) {
        if (hardware.sight() instanceof HardwareConfig.Camera camera) {
            return new TagCamera(camera, rules, tags);
        }
        if (hardware.sight() instanceof HardwareConfig.LinkTrack radio) {
            return rules.sensing().sight().bearings()
                    ? new AoaRadio(
                            radio.serial(),
                            hardware.sign(HardwareConfig.Part.BEARING),
                            rules.sensing().sight(),
                            tags)
                    : new RangeRadio(radio.serial(), tags);
        }
        return hardware.sight() instanceof HardwareConfig.LidarSight ? null : new RelayedSight();
    }
}
