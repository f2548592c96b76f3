package covey.ros;

import covey.board.SightingSensors;
import covey.device.Devices;
import covey.device.PositionFix;
import covey.device.Probed;
import covey.device.SightingSensor;
import covey.fleet.Kit;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.input.BadInputException;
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
    public static Devices open(Kit kit, Rules rules, Map<Integer, String> tags) {
        Kit.Ros2 spec = (Kit.Ros2) kit.base();
        RosNode node;
        try {
            node = new RosNode(spec.domain(), DdsNetwork.to(spec));
        } catch (BadInputException e) {
            return Devices.absent(String.valueOf(e.getMessage()));
        }
        return open(node, spec, kit, rules, tags);
    }

    private static Devices open(RosNode node, Kit.Ros2 spec, Kit kit, Rules rules, Map<Integer, String> tags) {
        RosBase base = new RosBase(node, spec);
        List<Probed> probed = new ArrayList<>(List.of(base));
        RosGyro gyro = kit.heading() == null ? null : new RosGyro(kit.sign(Kit.Part.YAW));
        if (gyro != null) {
            probed.add(node.subscribe(spec.topic("imu"), RosType.IMU, gyro::take));
        }
        Sensing.Scan scan = rules.sensing().scan();
        RosLidar lidar = scan == null ? null : new RosLidar(spec.lidar(), scan.rangeMetres());
        if (lidar != null) {
            probed.add(node.subscribe(spec.topic("scan"), RosType.SCAN, lidar::take));
        }
        String folder = spec.cameraTopic();
        SightingSensor sight = folder != null && kit.sight() instanceof Kit.Camera camera
                ? new RosCamera(node, spec.topic(folder), camera, rules, tags)
                : SightingSensors.of(kit, rules, tags);
        PositionFix fix = kit.gnss() == null ? null : new GnssReceiver(kit.gnss());
        RosBattery battery = new RosBattery(node, spec.topic("battery_state"));
        Stream.<@Nullable Object>of(sight, fix, battery)
                .filter(Probed.class::isInstance)
                .map(Probed.class::cast)
                .forEach(probed::add);
        return new Devices("real", base, base, gyro, sight, fix, battery, null, probed, lidar);
    }
}
