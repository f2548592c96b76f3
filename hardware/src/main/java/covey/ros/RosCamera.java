package covey.ros;

import covey.camera.Lighting;
import covey.device.FrameSource;
import covey.device.LatestFrame;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.geometry.Sighting;
import covey.link.Daemons;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Sightings from a ROS camera's topics. A slow board skips frames. */
final class RosCamera implements SightingSensor, SelfDiagnosing, FrameSource {

    @SuppressWarnings("ArrayRecordComponent") // Pictures are never compared.
    private record Picture(byte[] file, long takenNanos) {}

    private final HardwareConfig.Camera spec;
    private final RosPictures pictures;
    private final LatestFrame latest = new LatestFrame();
    private final Lighting lighting = new Lighting();
    private final Semaphore arrivals = new Semaphore(0);
    private final Subscription images;
    private volatile Picture newest = new Picture(new byte[0], 0);

    private volatile @Nullable String unreadable;
    private volatile @Nullable String warning;

    RosCamera(RosNode node, String folder, HardwareConfig.Camera spec, Rules rules, Map<Integer, String> tags) {
        this.spec = spec;
        pictures = new RosPictures(folder, spec, rules, tags);
        images = node.subscribe(pictures.imageTopic, RosType.IMAGE, this::takeImage);
        node.subscribe(pictures.infoTopic, RosType.CAMERA_INFO, pictures::takeLens);
        Daemons.start("covey-tags", this::readTags);
    }

    private void takeImage(RosMessage message) {
        byte[] file = RosPictures.fileOf(message);
        // The tag reader adds the file's delay, which a stamp replaces.
        newest = new Picture(
                file,
                System.nanoTime() - (long) (1e9 * (message.ageSeconds(spec.delaySeconds()) - spec.delaySeconds())));
        arrivals.release();
    }

    private void readTags() {
        while (true) {
            arrivals.acquireUninterruptibly();
            arrivals.drainPermits();
            Picture picture = newest;
            try {
                latest.put(picture.takenNanos, pictures.read(picture.file));
                warning = lighting.judge(pictures.frame);
                unreadable = null;
            } catch (IOException | RuntimeException e) {
                unreadable = "the camera's images cannot be read: " + e.getMessage();
            }
        }
    }

    @Override
    public byte[] snapshot() {
        return newest.file;
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        return latest.read(nowSeconds);
    }

    @Override
    public @Nullable String trouble() {
        String silence = images.trouble();
        return silence == null ? unreadable : silence;
    }

    @Override
    public @Nullable String warning() {
        return warning;
    }
}
