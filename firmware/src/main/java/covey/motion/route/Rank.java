package covey.motion.route;

/**
 * Whose turn it is, as text that sorts first for the one who goes first. A robot that has had fewer turns goes before one that has had more,
 * so that each comes first in the end. One that makes way inherits the rank that it makes way for.
 */
record Rank(String text) implements Comparable<Rank> {
    /** Of a robot that has no wish to move. */
    static final Rank LAST = new Rank("~");

    /** No id has a space, and a swap sorts before the turn that it serves. */
    private static final String SWAP = " 0";

    private static final String TURN = " 1";
    private static final String INHERITED = " +";
    private static final int MOST = 99;

    static Rank of(int turns, String id) {
        return new Rank(twoDigits(turns) + id + TURN);
    }

    /** Among those who make way for one robot, the nearest to it goes first, since the others are in front of that one. */
    Rank inheritedBy(String id, double metres) {
        return new Rank(text + INHERITED + twoDigits((int) (10 * metres)) + id);
    }

    /** For one in a dead end, who must come out before the other can go in. The deepest goes first. */
    Rank swappedBy(String id, double metres) {
        return new Rank(root() + SWAP + twoDigits(MOST - (int) (10 * metres)) + id);
    }

    private static String twoDigits(int number) {
        return String.valueOf(100 + Math.max(0, Math.min(MOST, number))).substring(1);
    }

    private String root() {
        return text.substring(0, Math.max(0, text.indexOf(' ')));
    }

    boolean isSwap() {
        return text.startsWith(root() + SWAP);
    }

    /** Whether its way ends at a robot's own place, where that robot will stay. */
    boolean isOwnTurn() {
        return text.equals(root() + TURN);
    }

    /** Whether it serves the other's turn, or is the other. */
    boolean serves(Rank other) {
        return text.startsWith(other.text);
    }

    boolean isBefore(Rank other) {
        return compareTo(other) < 0;
    }

    @Override
    public int compareTo(Rank other) {
        return text.compareTo(other.text);
    }
}
