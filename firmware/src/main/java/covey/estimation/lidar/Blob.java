package covey.estimation.lidar;

import covey.estimation.StampedScan;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Something narrow that stands free in a scan, and is about as wide as a robot's turret. Its centre is in the dead-reckoned frame. */
public record Blob(Vector centre, int beams) {
    /** A turret is no exact cylinder, and its edges return little. */
    private static final double LEAST_WIDTH_SHARE = 0.75;
    /** Something nearer may hide its edge even if this many beams between them were lost. */
    private static final int SEEN_BESIDE_BEAMS = 1;

    public static List<Blob> allIn(StampedScan scan, double diameterMetres, double noiseMetres) {
        List<StampedScan.Echo> echoes = scan.echoes();
        int count = echoes.size();
        double apartMetres = diameterMetres + 4 * noiseMetres;
        int[] firsts = IntStream.range(0, count)
                .filter(index -> (index == 0 && !scan.isWholeTurn())
                        || count == 1
                        || echoes.get(index)
                                        .place()
                                        .distanceTo(echoes.get((index + count - 1) % count)
                                                .place())
                                > apartMetres)
                .toArray();
        if (firsts.length == 0 && count > 0) {
            firsts = new int[] {afterWidestGap(scan)};
        }
        List<Blob> blobs = new ArrayList<>();
        for (int run = 0; run < firsts.length; run++) {
            int end = run + 1 < firsts.length ? firsts[run + 1] : firsts[0] + count;
            List<StampedScan.Echo> own = IntStream.range(firsts[run], end)
                    .mapToObj(index -> echoes.get(index % count))
                    .toList();
            StampedScan.Echo first = own.get(0);
            StampedScan.Echo last = own.get(own.size() - 1);
            double pitchMetres = scan.stepRadians() * (first.metres() + last.metres()) / 2;
            double spanMetres = pitchMetres * Math.floorMod(last.beam() - first.beam(), scan.beams());
            if (spanMetres < diameterMetres + noiseMetres
                    && spanMetres + 2 * pitchMetres > LEAST_WIDTH_SHARE * diameterMetres
                    && standsFree(scan, first, echoes.get((firsts[run] + count - 1) % count), -1)
                    && standsFree(scan, last, echoes.get(end % count), 1)) {
                blobs.add(new Blob(centreOf(own, scan, diameterMetres / 2), own.size()));
            }
        }
        return blobs;
    }

    /** For a scan that shows one thing alone, which may lie across its ends. */
    private static int afterWidestGap(StampedScan scan) {
        List<StampedScan.Echo> echoes = scan.echoes();
        return IntStream.range(1, echoes.size())
                .filter(index ->
                        2 * (echoes.get(index).beam() - echoes.get(index - 1).beam()) > scan.beams())
                .findFirst()
                .orElse(0);
    }

    /** Whether this edge is its own, and not where something nearer, or the robot's body, begins to hide it. */
    private static boolean standsFree(StampedScan scan, StampedScan.Echo edge, StampedScan.Echo beside, int side) {
        return scan.looksAlong(edge.beam() + side)
                && (beside.metres() >= edge.metres()
                        || Math.floorMod(side * (beside.beam() - edge.beam()), scan.beams()) > 1 + SEEN_BESIDE_BEAMS);
    }

    /** Of the circle whose near side they lie on. */
    private static Vector centreOf(List<StampedScan.Echo> echoes, StampedScan scan, double radiusMetres) {
        Vector lidar = scan.reckoned().toOuter(scan.mount());
        Vector way = echoes.get(0)
                .place()
                .minus(lidar)
                .unit()
                .plus(echoes.get(echoes.size() - 1).place().minus(lidar).unit())
                .unit();
        double metres = 0;
        for (StampedScan.Echo echo : echoes) {
            Vector offset = echo.place().minus(lidar);
            metres += offset.dot(way)
                    + Math.sqrt(Math.max(0, radiusMetres * radiusMetres - Scalars.square(offset.dot(way.left()))));
        }
        return lidar.plusScaled(metres / echoes.size(), way);
    }
}
