package covey.testing;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Fleets of 2 to 12 with a task that can be done, in a row of two or three rooms. Doors and corridors join the rooms, and dead ends lead off them.
 * Most passages are too narrow for two robots. Boxes that the file does not list stand about, and the robots have lidars.
 */
public final class RandomRooms {
    private static final double HEIGHT_METRES = 2.6;
    /** Between starts, between places, and from either to a wall or a box. */
    private static final double APART_METRES = 0.45;

    private final RandomGenerator random;
    private final List<Vector> south = new ArrayList<>();
    private final List<Vector> north = new ArrayList<>();
    /** Each room's least and greatest x. */
    private final List<Vector> rooms = new ArrayList<>();

    private final List<Vector> mouths = new ArrayList<>();
    private final List<Vector> deadEndPlaces = new ArrayList<>();
    private final List<Vector> boxes = new ArrayList<>();

    private RandomRooms(long seed) {
        random = new SplittableRandom(seed);
    }

    public static String text(long seed) {
        return new RandomRooms(seed).draw();
    }

    private String draw() {
        double x = 0;
        for (int left = random.nextInt(2, 4); left > 0; left--) {
            x = addRoom(x);
            x = left > 1 ? addPassage(x) : x;
        }
        for (int tries = random.nextInt(12); tries > 0 && boxes.size() < 3; tries--) {
            Vector at = inARoom(0.3);
            // A box leaves every mouth open, and a way past it on some side.
            if (Stream.concat(mouths.stream(), boxes.stream()).allMatch(other -> other.distanceTo(at) > 1.1)) {
                boxes.add(at);
            }
        }
        int count = random.nextInt(2, 13);
        List<Vector> starts = places(count, List.of());
        List<Vector> goals = places(count, deadEndPlaces);
        Collections.shuffle(goals, new Random(random.nextLong()));
        Collections.reverse(north);
        return "task: formation\nmodel: romi\nestimator: fusion\nsensing: {scan: {beams: 180}}\narena: {corners: "
                + Json.write(Stream.concat(south.stream(), north.stream())
                        .map(corner -> corner.rounded(3))
                        .toList()) + "}\nworld: {obstacles: "
                + boxes.stream().map(this::box).toList() + "}\n"
                + TestFleets.roughlyMarked(starts, random, index -> ", goal: " + Json.write(goals.get(index)));
    }

    private double addRoom(double x) {
        double end = x + random.nextDouble(2.4, 3.2);
        rooms.add(Vector.of(x, end));
        south.addAll(List.of(Vector.of(x, 0), Vector.of(end, 0)));
        north.add(Vector.of(x, HEIGHT_METRES));
        if (random.nextBoolean()) {
            double left = random.nextDouble(x + 0.5, end - 1.2);
            double right = left + random.nextDouble(0.5, 0.7);
            double top = HEIGHT_METRES + random.nextDouble(1, 2.2);
            north.addAll(List.of(
                    Vector.of(left, HEIGHT_METRES),
                    Vector.of(left, top),
                    Vector.of(right, top),
                    Vector.of(right, HEIGHT_METRES)));
            mouths.add(Vector.of((left + right) / 2, HEIGHT_METRES));
            for (double y = top - 0.35; y > HEIGHT_METRES + 0.2; y -= 0.6) {
                if (random.nextBoolean()) {
                    deadEndPlaces.add(Vector.of((left + right) / 2, y));
                }
            }
        }
        north.add(Vector.of(end, HEIGHT_METRES));
        return end;
    }

    private double addPassage(double x) {
        double end = x + (random.nextBoolean() ? 0.15 : random.nextDouble(1, 3));
        double width = random.nextDouble(0.5, 0.9);
        double low = random.nextDouble(0.4, HEIGHT_METRES - 0.4 - width);
        south.addAll(List.of(Vector.of(x, low), Vector.of(end, low)));
        north.addAll(List.of(Vector.of(x, low + width), Vector.of(end, low + width)));
        mouths.addAll(List.of(Vector.of(x, low + width / 2), Vector.of(end, low + width / 2)));
        return end;
    }

    private Vector inARoom(double marginMetres) {
        Vector room = rooms.get(random.nextInt(rooms.size()));
        return Vector.of(
                        random.nextDouble(room.x() + marginMetres, room.y() - marginMetres),
                        random.nextDouble(marginMetres, HEIGHT_METRES - marginMetres))
                .rounded(3);
    }

    private List<Vector> places(int count, List<Vector> given) {
        List<Vector> places = new ArrayList<>(given.subList(0, Math.min(count, given.size())));
        while (places.size() < count) {
            Vector at = inARoom(APART_METRES - 0.15);
            if (places.stream().allMatch(other -> other.distanceTo(at) > APART_METRES)
                    && boxes.stream().allMatch(box -> box.distanceTo(at) > APART_METRES + 0.1)) {
                places.add(at);
            }
        }
        return places;
    }

    private String box(Vector centre) {
        Pose pose = new Pose(centre, Rotation.ofDegrees(random.nextDouble(90)));
        double along = random.nextDouble(0.08, 0.2);
        double across = random.nextDouble(0.08, 0.2);
        return "{corners: "
                + Json.write(Stream.of(
                                Vector.of(along, across),
                                Vector.of(-along, across),
                                Vector.of(-along, -across),
                                Vector.of(along, -across))
                        .map(corner -> pose.toOuter(corner).rounded(3))
                        .toList())
                + "}";
    }
}
