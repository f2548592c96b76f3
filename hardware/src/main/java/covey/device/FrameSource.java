package covey.device;

/** A sighting sensor that has pictures. */
public interface FrameSource {
    /** The latest frame as a picture's file, for calibration. */
    byte[] snapshot();
}
