package covey.fleet;

import java.util.Map;

/**
 * The printed tags that each robot and landmark wears.
 *
 * @param others those that differ from the usual one
 */
public record TagSizes(Tag usual, Map<String, Tag> others) {
    /**
     * One robot's tags, or a landmark's.
     *
     * @param sideMetres of the black square
     * @param insetMetres from a robot's tags to its centre
     */
    public record Tag(double sideMetres, double insetMetres) {}

    public Tag of(String wearer) {
        return others.getOrDefault(wearer, usual);
    }
}
