package covey.world;

import covey.geometry.Vector;
import covey.room.Room;
import java.util.List;
import java.util.stream.Stream;

/** All that is really on the floor, besides the robots. The unlisted obstacles are those that the robots are not told of. */
record TrueObstacles(List<Post> posts, List<Room.Obstacle> listed, List<UnlistedObstacle> unlisted) {
    record Post(String id, Vector place, double radiusMetres) {}

    /** Where they last were, with the listed ones first. */
    List<Room.Obstacle> obstacles() {
        return Stream.concat(listed.stream(), unlisted.stream().map(UnlistedObstacle::latest))
                .toList();
    }

    List<UnlistedObstacle> walkers() {
        return unlisted.stream().filter(UnlistedObstacle::walks).toList();
    }

    ContactRecord.Thing listedThing(int index) {
        return new ContactRecord.Thing("obstacle " + (index + 1), true);
    }

    ContactRecord.Thing thing(UnlistedObstacle obstacle) {
        return new ContactRecord.Thing("obstacle " + (unlisted.indexOf(obstacle) + 1) + " of world.obstacles", false);
    }
}
