package covey.fleet;

import covey.input.Section;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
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

    /** Where the fleet names no size and all of its robots name the same, the landmarks have that one too. */
    static TagSizes read(Section file, List<RobotEntry> entries) {
        Section fleet = KitSection.of(file);
        Map<String, Tag> others = new LinkedHashMap<>();
        entries.forEach(
                entry -> others.put(entry.id().id(), tag(entry.hardware().over(fleet))));
        List<Tag> kinds = others.values().stream().distinct().toList();
        Tag usual = kinds.size() == 1 && !fleet.has("tag_size_m") ? kinds.get(0) : tag(fleet);
        file.list("landmarks").stream()
                .map(Room::landmark)
                .forEach(landmark -> others.put(
                        landmark.required("id").id(),
                        new Tag(landmark.between("tag_size_m", 0.01, 1, usual.sideMetres), usual.insetMetres)));
        others.values().removeIf(usual::equals);
        return new TagSizes(usual, Collections.unmodifiableMap(others));
    }

    private static Tag tag(Section hardware) {
        return new Tag(hardware.between("tag_size_m", 0.01, 1, 0.08), hardware.between("tag_inset_m", 0, 1, 0.05));
    }

    public Tag of(String wearer) {
        return others.getOrDefault(wearer, usual);
    }
}
