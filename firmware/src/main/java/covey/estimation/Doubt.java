package covey.estimation;

import static java.util.Objects.requireNonNull;

import covey.geometry.Pose;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides who is wrong when sightings keep disagreeing: this robot, if it is outvoted, and otherwise the other side. */
final class Doubt {
    private static final double MEMORY_SECONDS = 2;
    /** A robot that nothing bears out remembers for a whole look round, since one view seldom tells it where it is. */
    private static final double LOST_MEMORY_SECONDS = 15;

    private static final double VAGUE_RADIANS = 0.3;

    /** In one go. More would spread through a fleet without landmarks, and stop it all for good. */
    private static final double MOST_CONCEDED_METRES = 0.35;

    private static final int MOST_CLUES_EACH = 8;
    private static final double SUPPORT_SECONDS = 1;
    /** Longer than support lasts, so that a robot that was just moved cannot pass its error on. */
    private static final double LONE_WITNESS_SECONDS = 1.5;

    private static final double STALEMATE_SECONDS = 2.5;
    private static final double RETRY_SECONDS = 0.25;
    private static final int PERSISTENT_STREAK = 3;
    private static final int MOST_CLUES = 32;

    /** Credible says that the source's own position has been borne out. */
    private record Testimony(double timeSeconds, int streak, double sinceSeconds, boolean credible) {}

    private final boolean turns;
    private final Map<String, Testimony> testimonies = new Recent<>(64);
    private final Deque<Clue> clues = new ArrayDeque<>();
    private double triedSeconds = Double.NEGATIVE_INFINITY;

    /** The latest to agree, if no one has disagreed since. That usually saves a search. */
    private String agreed = "";

    private double agreedSeconds = Double.NEGATIVE_INFINITY;

    private double borneOutSeconds = Double.NEGATIVE_INFINITY;

    Doubt(boolean turns) {
        this.turns = turns;
    }

    void agree(String source, double nowSeconds) {
        testimonies.put(source, new Testimony(nowSeconds, 0, nowSeconds, true));
        clues.removeIf(clue -> clue.source().equals(source));
        agreed = source;
        agreedSeconds = nowSeconds;
        borneOutSeconds = nowSeconds;
    }

    void disagree(Clue clue, boolean credible, double nowSeconds) {
        agreedSeconds = Double.NEGATIVE_INFINITY;
        Testimony last = testimonies.get(clue.source());
        boolean goesOn = last != null && last.streak > 0 && last.timeSeconds > oldestSeconds(nowSeconds);
        testimonies.put(
                clue.source(),
                last != null && goesOn
                        ? new Testimony(nowSeconds, last.streak + 1, last.sinceSeconds, credible)
                        : new Testimony(nowSeconds, 1, nowSeconds, credible));
        List<Clue> same = clues.stream()
                .filter(earlier -> earlier.source().equals(clue.source()))
                .toList();
        if (same.size() >= MOST_CLUES_EACH) {
            clues.remove(same.get(0));
        }
        clues.add(clue);
        if (clues.size() > MOST_CLUES) {
            clues.remove();
        }
    }

    private double oldestSeconds(double nowSeconds) {
        return Math.min(nowSeconds - MEMORY_SECONDS, Math.max(borneOutSeconds, nowSeconds - LOST_MEMORY_SECONDS));
    }

    /** Whether anyone but this peer has just agreed with us. */
    boolean isSupported(String peer, double nowSeconds) {
        return (agreedSeconds > nowSeconds - SUPPORT_SECONDS && !peer.equals(agreed))
                || testimonies.entrySet().stream()
                        .anyMatch(entry -> entry.getValue().streak == 0
                                && entry.getValue().timeSeconds > nowSeconds - SUPPORT_SECONDS
                                && !entry.getKey().equals(peer));
    }

    /** A better pose for the dead-reckoned frame, if this robot is the one that is wrong. */
    @Nullable
    Refit verdict(Pose frame, Predicate<String> isLandmark, double nowSeconds) {
        testimonies
                .values()
                .removeIf(testimony -> testimony.timeSeconds < oldestSeconds(nowSeconds)
                        || (testimony.streak == 0 && testimony.timeSeconds < nowSeconds - MEMORY_SECONDS));
        Map<String, Testimony> against = new LinkedHashMap<>(testimonies);
        against.values().removeIf(testimony -> testimony.streak < PERSISTENT_STREAK);
        List<Clue> lasting = clues.stream()
                .filter(clue -> against.containsKey(clue.source()) && clue.timeSeconds() > oldestSeconds(nowSeconds))
                .toList();
        if (lasting.isEmpty() || nowSeconds < triedSeconds + RETRY_SECONDS) {
            return null;
        }
        double sinceSeconds = against.values().stream()
                .mapToDouble(Testimony::sinceSeconds)
                .min()
                .orElseThrow();
        long agreeing = testimonies.values().stream()
                .filter(testimony -> testimony.streak == 0 && testimony.timeSeconds >= sinceSeconds)
                .count();
        if (against.size() <= agreeing) {
            return null;
        }
        triedSeconds = nowSeconds;
        Refit refit = Refit.of(lasting, frame, turns);
        boolean credible = refit.witnesses().stream().anyMatch(source -> requireNonNull(against.get(source)).credible);
        if (refit.witnesses().size() > agreeing
                && credible
                && (refit.witnesses().size() > 1 || nowSeconds - sinceSeconds > LONE_WITNESS_SECONDS)) {
            // Clues that leave the heading open are kept, for the next view to be added to.
            return refit.stdRadians() > VAGUE_RADIANS ? refit : settle(refit);
        }
        boolean unexplained = against.entrySet().stream()
                        .anyMatch(entry -> entry.getValue().credible || !isLandmark.test(entry.getKey()))
                || against.size() > 2;
        if (agreeing > 0 || !unexplained || nowSeconds - sinceSeconds < STALEMATE_SECONDS) {
            return null;
        }
        // No one can be shown to be right. Staying put but owning up to the disagreement lets the filter listen again.
        double missMetres = lasting.stream()
                .mapToDouble(clue -> clue.missMetres(frame))
                .average()
                .orElseThrow();
        return settle(new Refit(
                frame,
                frame.toOuter(lasting.get(lasting.size() - 1).reckoned()),
                Math.min(MOST_CONCEDED_METRES, missMetres),
                turns ? Math.min(0.3, missMetres) : 0,
                Set.of()));
    }

    private Refit settle(Refit refit) {
        testimonies.clear();
        clues.clear();
        return refit;
    }
}
