package covey.station;

import covey.geometry.Route;
import covey.geometry.Vector;
import covey.message.MessageCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * As much of a route as one goal carries. To a robot of any release it is an ordinary route, which begins at zero.
 *
 * @param fromSeconds when the part begins, on the whole route's clock
 * @param renewalSeconds when the next part is due; infinite for the last
 */
record RouteSegment(Route whole, Route part, double fromSeconds, double renewalSeconds) {
    /** About 15 kB: a route with no more is sent whole. */
    private static final int USUAL_POINTS = 256;

    private static final double USUAL_SECONDS = 20;

    /** The next part is sent half way through, which leaves it two seconds to arrive. */
    static final double LEAST_SECONDS = 4;

    private static final int MOST_BYTES_A_NUMBER = 26;

    static RouteSegment of(Route whole, double fromSeconds) {
        List<Vector> points = whole.points();
        if (points.size() <= Math.min(USUAL_POINTS, mostPoints(whole))) {
            return new RouteSegment(whole, whole, 0, Double.POSITIVE_INFINITY);
        }
        double[] seconds = secondsAtPoints(whole);
        int first = firstAfter(seconds, fromSeconds);
        int wanted = Math.max(USUAL_POINTS, firstAfter(seconds, fromSeconds + USUAL_SECONDS) + 1 - first);
        int end = Math.min(points.size(), first + Math.min(wanted, mostPoints(whole)));
        List<Vector> ahead = new ArrayList<>(List.of(whole.at(fromSeconds)));
        List<Double> aheadSeconds = new ArrayList<>(List.of(0.0));
        for (int index = first; index < end; index++) {
            ahead.add(points.get(index));
            aheadSeconds.add(seconds[index] - fromSeconds);
        }
        return new RouteSegment(
                whole,
                new Route(ahead, whole.speed(), whole.seconds() == null ? null : aheadSeconds),
                fromSeconds,
                end == points.size() ? Double.POSITIVE_INFINITY : (fromSeconds + seconds[end - 1]) / 2);
    }

    Vector at(double travelledSeconds) {
        return part.at(travelledSeconds - fromSeconds);
    }

    /** False if somewhere its points come faster than goals can carry them. */
    static boolean isDeliverable(Route route) {
        double[] seconds = secondsAtPoints(route);
        int most = mostPoints(route);
        return IntStream.range(most, seconds.length)
                .allMatch(index -> seconds[index] - seconds[index - most] >= LEAST_SECONDS);
    }

    /** Of a message, a tenth is left for the other keys. */
    static int mostPoints(Route route) {
        return Math.max(
                1,
                MessageCodec.MOST_BYTES
                        * 9
                        / 10
                        / MOST_BYTES_A_NUMBER
                        / (route.at(0).dimension() + 1));
    }

    static double durationSeconds(Route route) {
        double[] seconds = secondsAtPoints(route);
        return seconds[seconds.length - 1];
    }

    /** The route with no more than this many points, evenly chosen, and their times. */
    static Route thinned(Route route, int mostPoints) {
        int count = route.points().size();
        if (count <= mostPoints) {
            return route;
        }
        double[] seconds = secondsAtPoints(route);
        int[] kept = IntStream.range(0, mostPoints)
                .map(index -> (int) ((long) index * (count - 1) / (mostPoints - 1)))
                .toArray();
        return new Route(
                Arrays.stream(kept).mapToObj(route.points()::get).toList(),
                route.speed(),
                Arrays.stream(kept).mapToObj(index -> seconds[index]).toList());
    }

    private static double[] secondsAtPoints(Route route) {
        if (route.seconds() != null) {
            return route.seconds().stream().mapToDouble(each -> each).toArray();
        }
        List<Vector> points = route.points();
        double[] seconds = new double[points.size()];
        for (int index = 1; index < seconds.length; index++) {
            seconds[index] = seconds[index - 1] + points.get(index).distanceTo(points.get(index - 1)) / route.speed();
        }
        return seconds;
    }

    private static int firstAfter(double[] seconds, double momentSeconds) {
        return IntStream.range(0, seconds.length)
                .filter(index -> seconds[index] > momentSeconds)
                .findFirst()
                .orElse(seconds.length);
    }
}
