package covey.world;

import covey.camera.TagFamily;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.TagSizes;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.room.Arena;
import covey.room.Room;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.triangulate.polygon.PolygonTriangulator;

/** A fleet and its room in MuJoCo's own format, MJCF. The heights are those of hardware/README.md. */
final class MujocoScene {
    static final double STEP_SECONDS = 0.002;

    private static final double LENS_HEIGHT_METRES = 0.08;
    /** Above every hull. The Python side has the same. */
    private static final double SCAN_HEIGHT_METRES = 0.17;

    private static final double TAG_HEIGHT_METRES = 0.14;
    private static final double OBSTACLE_HEIGHT_METRES = 0.35;
    /** A Romi with its cells, board, Pi, camera and mast. */
    private static final double MASS_KILOGRAMS = 0.55;

    private static final double ROMI_DIAMETER_METRES = 0.165;
    /** Silicone on a hard floor. */
    private static final double TYRE_FRICTION = 0.8;
    /** The front caster is sprung, and carries weight only when the robot tips. */
    private static final double FRONT_CASTER_GAP_METRES = 0.0007;

    private static final double CASTER_RADIUS_METRES = 0.0127;
    private static final List<String> COLOURS =
            List.of(".9 .2 .15", ".15 .45 .9", ".1 .65 .3", ".95 .65 .1", ".6 .3 .8", ".1 .7 .75");

    private final StringBuilder assets = new StringBuilder();
    private final StringBuilder world = new StringBuilder();
    private final StringBuilder actuators = new StringBuilder();
    private final Map<String, ContactRecord.Thing> things = new HashMap<>();
    private final Map<String, String> tagCells = new TreeMap<>();
    private final Map<String, Integer> tags = new HashMap<>();
    private final HardwareConfig.@Nullable Camera usualCamera;
    private final Envelope floor = new Envelope();

    MujocoScene(
            Fleet fleet, List<MujocoBody> bodies, Map<String, RenderedCamera> cameras, TrueObstacles trueObstacles) {

        fleet.tags().forEach((tag, id) -> tags.put(id, tag));
        usualCamera =
                cameras.values().stream().map(RenderedCamera::spec).findFirst().orElse(null);
        Arena arena = fleet.rules().arena();
        if (arena == null) {
            Stream.concat(
                            bodies.stream().map(body -> body.latest().position()),
                            trueObstacles.posts().stream().map(TrueObstacles.Post::place))
                    .forEach(point -> floor.expandToInclude(point.x(), point.y()));
            floor.expandBy(1);
        } else {
            floor.init(arena.minX(), arena.maxX(), arena.minY(), arena.maxY());
        }
        for (int index = 0; index < bodies.size(); index++) {
            addRobot(
                    index,
                    bodies.get(index),
                    cameras.get(bodies.get(index).robot.id()));
        }
        trueObstacles.posts().forEach(this::addLandmark);
        for (int index = 0; index < trueObstacles.listed().size(); index++) {
            addObstacle(trueObstacles.listed().get(index), trueObstacles.listedThing(index));
        }
        for (UnlistedObstacle obstacle : trueObstacles.unlisted()) {
            world.append(obstacle.walks() ? "<body mocap='true'>" : "");
            addObstacle(obstacle.spec.shape(), trueObstacles.thing(obstacle));
            world.append(obstacle.walks() ? "</body>" : "");
        }
    }

    /** What each solid shape belongs to, by the shape's name. */
    Map<String, ContactRecord.Thing> things() {
        return things;
    }

    /** The black cells of each texture, as ones, row by row. */
    Map<String, String> tagCells() {
        return tagCells;
    }

    String xml() {
        double halfMetres = Math.max(floor.getWidth(), floor.getHeight()) / 2 + 0.2;
        return """
<mujoco>
  <compiler angle="radian"/>
  <option timestep="%s" integrator="implicitfast" cone="elliptic" impratio="10"/>
  <statistic extent="1"/>
  <visual><map znear=".06" zfar="200"/><quality offsamples="4" numslices="20" numstacks="2" numquads="1"/>
    <headlight ambient=".6 .6 .6" diffuse=".35 .35 .35" specular="0 0 0"/></visual>
  <default><geom contype="0" conaffinity="0" friction=".3 0 0" solref=".01 1"/>
    <default class="solid"><geom contype="2" conaffinity="2" group="2"/></default>
    <default class="rolling"><geom contype="1" type="sphere" priority="1" group="3"/></default></default>
  <asset><texture type="skybox" builtin="flat" rgb1=".72 .75 .8" rgb2=".72 .75 .8" width="8" height="48"/>%s</asset>
  <worldbody>
    <geom name="floor" type="plane" size="0 0 1" conaffinity="1" group="3"/>
    <geom type="box" pos="0 0 -.02" size="100 100 .001" rgba=".5 .5 .5 1"/>
    <geom type="box" pos="%s %s -.001" size="%s %s .001" rgba=".8 .79 .75 1"/>
    <light directional="true" dir="-.2 -.3 -1" diffuse=".2 .2 .2" specular="0 0 0" castshadow="false"/>
    <camera name="above" pos="%s %s %s" fovy="20"/>
    %s
  </worldbody>
  <actuator>%s</actuator>
</mujoco>
""".formatted(
                        STEP_SECONDS,
                        assets,
                        floor.centre().x,
                        floor.centre().y,
                        floor.getWidth() / 2,
                        floor.getHeight() / 2,
                        floor.centre().x,
                        floor.centre().y,
                        halfMetres / Math.tan(Math.toRadians(10)),
                        world,
                        actuators);
    }

    private void addRobot(int index, MujocoBody body, @Nullable RenderedCamera camera) {
        double radius = body.drive().chassis().diameterMetres() / 2;
        double mass = MASS_KILOGRAMS * Math.max(1, 2 * radius / ROMI_DIAMETER_METRES);
        double inertia = mass * radius * radius / 3;
        double lift = (body.wheelRadiusMetres(0) + body.wheelRadiusMetres(1)) / 2;
        Pose pose = body.latest();
        String colour = COLOURS.get(index % COLOURS.size()) + " 1";
        world.append("""
<body name="robot%s" pos="%s %s 0" euler="0 0 %s"><freejoint name="robot%1$s"/>
  <inertial pos="%s 0 .04" mass="%s" diaginertia="%s %7$s %7$s"/>
  <geom name="%s" class="solid" type="cylinder" pos="0 0 .03" size="%s .018" rgba="%s"/>
  <geom type="box" pos="%s 0 .055" size=".012 .016 .008" rgba=".1 .1 .1 1"/>
  <geom class="rolling" pos="%s 0 %s" size="%13$s" friction=".02 0 0"/>
  <geom class="rolling" pos="%s 0 %s" size="%13$s" friction=".02 0 0"/>
""".formatted(
                        index,
                        pose.position().x(),
                        pose.position().y(),
                        pose.heading().radians(),
                        -0.1 * radius,
                        mass,
                        inertia,
                        name(new ContactRecord.Thing(body.robot.id(), true)),
                        radius,
                        colour,
                        0.82 * radius,
                        -0.8 * radius,
                        CASTER_RADIUS_METRES,
                        0.8 * radius,
                        CASTER_RADIUS_METRES + FRONT_CASTER_GAP_METRES));
        ScanTarget turret = ScanTarget.of(body.robot, body.drive().chassis());
        // Only beams meet it.
        world.append("<geom type='cylinder' group='4' fromto='%s %s .05 %1$s %2$s %s' size='%s'/>"
                .formatted(
                        turret.offset().x(),
                        turret.offset().y(),
                        SCAN_HEIGHT_METRES + turret.topMetres(),
                        turret.radiusMetres()));
        for (int side = 0; side < 2; side++) {
            addWheel(index + "_" + side, side, body, mass, lift);
        }
        world.append("<camera name='robot%s' pos='%s 0 %s' xyaxes='%s %s 0 0 0 1' fovy='70'/>"
                .formatted(
                        index,
                        camera == null ? radius : camera.spec().aheadMetres(),
                        LENS_HEIGHT_METRES,
                        camera == null ? 0 : Math.sin(camera.optics().mountRadians()),
                        camera == null ? -1 : -Math.cos(camera.optics().mountRadians())));
        if (usualCamera != null) {
            addMast(body.robot.id(), usualCamera.tags().of(body.robot.id()), colour);
        }
        world.append("</body>\n");
    }

    /** The rotor's inertia is what gives the motor its lag, once the robot's own mass is counted. */
    private void addWheel(String name, int side, MujocoBody body, double mass, double axleMetres) {
        RomiMotors.Motor motor = body.motors.motor(side, body.drive());
        double radius = body.wheelRadiusMetres(side);
        double armature =
                Math.max(1e-4, body.drive().chassis().lagSeconds() * motor.damping() - mass / 2 * radius * radius);
        world.append("""
<body pos="0 %s %s"><inertial pos="0 0 0" mass=".02" diaginertia="1e-5 1e-5 1e-5"/>
  <joint name="wheel%s" axis="0 1 0" armature="%s" damping="%s" frictionloss="%s" solreffriction=".004 1" solimpfriction=".99 .99 .001"/>
  <geom name="tyre%3$s" class="rolling" size="%s" friction="%s 0 0"/>
  <geom type="cylinder" size="%7$s .004" euler="1.5708 0 0" rgba=".15 .15 .15 1"/></body>
""".formatted(
                        (0.5 - side) * body.trackMetres(),
                        axleMetres,
                        name,
                        armature,
                        motor.damping(),
                        motor.friction(),
                        radius,
                        TYRE_FRICTION));
        actuators.append("<motor joint='wheel%s' gear='%s'/>".formatted(name, motor.torquePerVolt()));
    }

    private void addMast(String id, TagSizes.Tag spec, String colour) {
        double half = cardMetres(spec) / 2;
        double inset = Math.max(0.002, spec.insetMetres());
        double height = tagHeightMetres(spec);
        world.append("<geom type='cylinder' fromto='0 0 .04 0 0 %s' size='.01' rgba='.5 .5 .5 1'/>".formatted(height));
        world.append("<geom type='box' pos='0 0 %s' size='%s %2$s %s' rgba='%s'/>"
                .formatted(height, inset - 0.001, half + 0.001, colour));
        for (int face = 0; face < 4; face++) {
            Vector normal = Rotation.ofDegrees(90 * face).direction();
            addTag(id, normal.times(inset), normal, spec);
        }
    }

    /** A foot as wide as the file says, and one tag over it that faces the middle of the floor. */
    private void addLandmark(TrueObstacles.Post post) {
        Vector place = post.place();
        double radius = Math.max(0.002, post.radiusMetres());
        world.append("<geom name='%s' class='solid' type='cylinder' pos='%s %s .03' size='%s .03' rgba='.25 .25 .3 1'/>"
                .formatted(name(new ContactRecord.Thing(post.id(), true)), place.x(), place.y(), radius));
        world.append("<geom type='cylinder' group='4' fromto='%s %s .05 %1$s %2$s %s' size='%s'/>"
                .formatted(place.x(), place.y(), OBSTACLE_HEIGHT_METRES, radius));
        if (usualCamera != null) {
            Vector inwards = Vector.of(floor.centre().x, floor.centre().y).minus(place);
            Vector normal = inwards.norm() == 0 ? Vector.of(1, 0) : inwards.unit();
            Vector pole = place.plusScaled(-0.008, normal);
            world.append("<geom type='cylinder' fromto='%s %s 0 %1$s %2$s %s' size='.006' rgba='.5 .5 .5 1'/>"
                    .formatted(
                            pole.x(),
                            pole.y(),
                            tagHeightMetres(usualCamera.tags().of(post.id()))));
            addTag(post.id(), place, normal, usualCamera.tags().of(post.id()));
        }
    }

    /** With a white cell all round. */
    private static double cardMetres(TagSizes.Tag spec) {
        return spec.sideMetres() * (TagFamily.CELLS + 2) / TagFamily.CELLS;
    }

    /** A larger tag than the reference robot's grows upwards, so as to stay above the lens. */
    private static double tagHeightMetres(TagSizes.Tag spec) {
        return Math.max(TAG_HEIGHT_METRES, LENS_HEIGHT_METRES + 0.01 + cardMetres(spec) / 2);
    }

    private void addTag(String id, Vector centre, Vector normal, TagSizes.Tag spec) {
        Integer tag = tags.get(id);
        if (tag == null || tag >= TagFamily.COUNT) {
            throw new BadInputException(
                    id + " has no tag that can be printed. Give it a 'tag' below " + TagFamily.COUNT + ".");
        }
        String material = "tag" + tag;
        if (!tagCells.containsKey(material)) {
            BitSet black = TagFamily.pattern(tag);
            tagCells.put(
                    material,
                    IntStream.range(0, TagFamily.CELLS * TagFamily.CELLS)
                            .mapToObj(cell -> black.get(cell) ? "1" : "0")
                            .collect(Collectors.joining()));
            assets.append(
                    "<texture name='%s' type='2d' file='%1$s.png'/><material name='%1$s' texture='%1$s' specular='0'/>"
                            .formatted(material));
        }
        // A plain card behind it, since a box shows its texture on both sides.
        for (int layer = 0; layer < 2; layer++) {
            Vector at = centre.plusScaled(-0.0001 - 0.0004 * layer, normal);
            world.append("<geom type='box' pos='%s %s %s' xyaxes='%s %s 0 0 0 1' size='%s %6$s .0001' %s/>"
                    .formatted(
                            at.x(),
                            at.y(),
                            tagHeightMetres(spec),
                            -normal.y(),
                            normal.x(),
                            cardMetres(spec) / 2,
                            layer == 0 ? "group='1' material='" + material + "'" : "rgba='.8 .8 .8 1'"));
        }
    }

    /** MuJoCo's shapes are convex, so a polygon is built of triangles. */
    private void addObstacle(Room.Obstacle obstacle, ContactRecord.Thing thing) {
        String look = "class='solid' rgba='" + (thing.listed() ? ".45 .47 .52 1'" : ".7 .5 .25 1'");
        Vector first = obstacle.corners().get(0);
        if (obstacle.corners().size() == 1) {
            world.append("<geom name='%s' %s type='cylinder' fromto='%s %s 0 %3$s %4$s %s' size='%s'/>"
                    .formatted(
                            name(thing), look, first.x(), first.y(), OBSTACLE_HEIGHT_METRES, obstacle.radiusMetres()));
            return;
        }
        Geometry triangles = PolygonTriangulator.triangulate(new GeometryFactory()
                .createPolygon(Stream.concat(obstacle.corners().stream(), Stream.of(first))
                        .map(corner -> new Coordinate(corner.x(), corner.y()))
                        .toArray(Coordinate[]::new)));
        for (int index = 0; index < triangles.getNumGeometries(); index++) {
            if (triangles.getGeometryN(index).getArea() > 1e-8) {
                String name = name(thing);
                assets.append("<mesh name='%s' vertex='%s'/>"
                        .formatted(
                                name,
                                Stream.of(triangles.getGeometryN(index).getCoordinates())
                                        .limit(3)
                                        .map(corner -> "%s %s 0 %1$s %2$s %s"
                                                .formatted(corner.x, corner.y, OBSTACLE_HEIGHT_METRES))
                                        .collect(Collectors.joining(" "))));
                world.append("<geom name='%s' %s type='mesh' mesh='%1$s'/>".formatted(name, look));
            }
        }
    }

    /** For a new solid shape. No text of the user's enters the scene. */
    private String name(ContactRecord.Thing thing) {
        String name = "solid" + things.size();
        things.put(name, thing);
        return name;
    }
}
