package covey.ros;

import covey.board.SightingSensors;
import covey.device.Devices;
import covey.device.PositionFix;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.input.BadInputException;
import covey.link.LiveLoop;
import covey.serial.GnssReceiver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The devices of a robot whose drivers are ROS 2's. */
public final class RosDevices {
    private RosDevices() {}

    /** Without DDS the robot comes up with no devices, so that it can say why and be updated. */
    public static Devices open(HardwareConfig hardware, Rules rules, Map<Integer, String> tags) {
        HardwareConfig.Ros2 spec = (HardwareConfig.Ros2) hardware.base();
        RosNode node;
        try {
            node = new RosNode(spec.domain(), DdsNetwork.to(spec));
        } catch (BadInputException e) {
            return Devices.absent(String.valueOf(e.getMessage()));
        }
        return open(node, spec, hardware, rules, tags);
    }

    private static Devices open(
            RosNode node, HardwareConfig.Ros2 spec, HardwareConfig hardware, Rules rules, Map<Integer, String> tags) {
        RosBase base = new RosBase(node, spec);
        List<SelfDiagnosing> probed = new ArrayList<>(List.of(base));
        RosGyro gyro = hardware.heading() == null
                ? null
                : new RosGyro(hardware.sign(HardwareConfig.Part.YAW), LiveLoop.monotonicClock());
        if (gyro != null) {
            probed.add(node.subscribe(spec.topic("imu"), RosType.IMU, gyro::take));
        }
        Sensing.Scan scan = rules.sensing().scan();
        StaticTransforms transforms = new StaticTransforms();
        RosLidar lidar = scan == null ? null : new RosLidar(spec, scan, transforms);
        if (lidar != null) {
            StaticTransforms.topicsOf(spec)
                    .forEach(topic -> node.subscribeToLatched(topic, RosType.TRANSFORMS, transforms::take));
            probed.add(node.subscribe(spec.topic("scan"), RosType.SCAN, lidar::take));
            probed.add(lidar);
        }
        String folder = spec.cameraTopic();
        SightingSensor sight = folder != null && hardware.sight() instanceof HardwareConfig.Camera camera
                ? new RosCamera(node, spec.topic(folder), camera, rules, tags)
                : SightingSensors.of(hardware, rules, tags);
        PositionFix fix = hardware.gnss() == null ? null : new GnssReceiver(hardware.gnss());
        RosBattery battery = new RosBattery(node, spec.topic("battery_state"));
        Stream.<@Nullable Object>of(sight, fix, battery)
                .filter(SelfDiagnosing.class::isInstance)
                .map(SelfDiagnosing.class::cast)
                .forEach(probed::add);
        return new Devices("real", base, base, gyro, sight, fix, battery, null, probed, lidar);
    }
}
