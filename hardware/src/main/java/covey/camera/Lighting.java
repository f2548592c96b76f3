package covey.camera;

import boofcv.struct.image.GrayU8;
import org.jspecify.annotations.Nullable;

/** What is wrong with the light in a camera's frames, and the remedy. */
public final class Lighting {
    private final Brightness brightness = new Brightness();
    private final Flicker flicker = new Flicker();

    public @Nullable String judge(GrayU8 frame) {
        String exposure = brightness.judge(frame);
        return flicker.shows(frame)
                ? "the light flickers, as dimmed LEDs do: turn it fully up, or set camera_shutter_ms to 10 with 50 Hz mains and 8.33 with 60 Hz"
                : exposure;
    }
}
