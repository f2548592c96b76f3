package covey.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.storage.Digest;
import java.util.Map;
import java.util.TreeMap;

/** The files of an update. It is signed, and they are checked against it. */
public record Manifest(Item firmware, Item fleetFile) {
    public static final String FIRMWARE = "covey-firmware.jar";
    public static final String FLEET_FILE = "fleet.yaml";

    public record Item(long bytes, String sha256) {
        public static Item of(byte[] content) {
            return new Item(content.length, Digest.of(content));
        }
    }

    public Map<String, Item> byName() {
        return new TreeMap<>(Map.of(FIRMWARE, firmware, FLEET_FILE, fleetFile));
    }

    /** The same files always have the same slot. */
    public String slot() {
        return Digest.of((firmware.sha256 + fleetFile.sha256).getBytes(UTF_8)).substring(0, 16);
    }
}
