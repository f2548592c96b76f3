package covey.host;

import boofcv.struct.image.GrayU8;
import covey.camera.TagReader;
import covey.fleet.Fleet;
import covey.link.BrokerAddress;
import covey.picture.Pictures;
import covey.provision.Authority;
import covey.provision.FleetFolder;
import covey.provision.ServiceClient;
import covey.station.RefusedException;
import covey.web.StationService;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;

/** Fetches a frame from a robot's camera, and marks its tags. */
final class CameraFrames {
    private CameraFrames() {}

    static StationService.CameraFrame fetch(String robot, Fleet fleet, Path fleetFile, BrokerAddress broker) {
        Authority authority = Authority.beside(fleetFile);
        if (authority == null) {
            throw new RefusedException(
                    "Frames are fetched from the boards of a fleet folder. Make one with 'covey init'.");
        }
        FleetFolder folder = new FleetFolder(fleet, authority);
        try (ServiceClient line = new ServiceClient(folder, broker, Duration.ofSeconds(4))) {
            GrayU8 frame = Pictures.decode(
                    robot + "'s frame", line.fetch(folder.robot(robot).id(), "frame"));
            return new StationService.CameraFrame(
                    frame.width,
                    frame.height,
                    Base64.getEncoder().encodeToString(Pictures.png(frame)),
                    TagReader.outlinesIn(frame).stream()
                            .map(tag -> new StationService.MarkedTag(
                                    tag.id(), folder.fleet().tags().get(tag.id()), tag.corners()))
                            .toList());
        }
    }
}
