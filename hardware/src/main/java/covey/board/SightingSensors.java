package covey.board;

import covey.camera.TagCamera;
import covey.device.RelayedSight;
import covey.device.SightingSensor;
import covey.fleet.Kit;
import covey.fleet.Rules;
import covey.serial.AoaRadio;
import covey.serial.RangeRadio;
import java.util.Map;

/** Opens the sighting sensor that a kit names, whatever its base. */
public final class SightingSensors {
    private SightingSensors() {}

    public static SightingSensor of(Kit kit, Rules rules, Map<Integer, String> tags) {
        if (kit.sight() instanceof Kit.Camera camera) {
            return new TagCamera(camera, rules, tags);
        }
        if (kit.sight() instanceof Kit.LinkTrack radio) {
            return rules.sensing().sight().bearings()
                    ? new AoaRadio(
                            radio.serial(),
                            kit.sign(Kit.Part.BEARING),
                            rules.sensing().sight(),
                            tags)
                    : new RangeRadio(radio.serial(), tags);
        }
        return new RelayedSight();
    }
}
