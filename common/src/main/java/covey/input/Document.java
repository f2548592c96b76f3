package covey.input;

import java.util.List;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Turns YAML or JSON into a tree, within limits that keep any file from filling the memory. */
final class Document {
    private static final int MOST_CHARACTERS = 8 << 20;
    private static final int MOST_MARKS = 1_000_000;
    private static final int MOST_EXPANDED = 5_000_000;
    private static final int DEEPEST_NESTING = 20;

    /** The parser's time grows with the square of a word's or a comment's length. */
    private static final int LONGEST_WORD = 100_000;

    private Document() {}

    static Node compose(String source, String text) {
        requireSmall(source, text);
        LoaderOptions limits = new LoaderOptions();
        limits.setCodePointLimit(2 * MOST_CHARACTERS);
        limits.setNestingDepthLimit(DEEPEST_NESTING);
        // Labs use one alias per link to share a weight, so it is what they come to that is limited.
        limits.setMaxAliasesForCollections(Integer.MAX_VALUE);
        // JSON may be indented with tabs, which YAML forbids.
        String spaced = text.stripLeading().startsWith("{")
                ? text.replace('\t', ' ')
                : text.lines().map(String::stripTrailing).collect(Collectors.joining("\n"));
        try {
            Node root = new SlimComposer(spaced, limits).getSingleNode();
            if (root == null) {
                throw new BadInputException(source, 1, "the file is empty. Start from one in examples/.");
            }
            if (roomAfter(root, MOST_EXPANDED, 0) < 0) {
                throw new BadInputException(
                        source,
                        1,
                        "its aliases refer to themselves, or expand to more than " + MOST_EXPANDED
                                + " values. Use fewer.");
            }
            return root;
        } catch (MarkedYAMLException e) {
            var mark = e.getContextMark() == null ? e.getProblemMark() : e.getContextMark();
            throw new BadInputException(
                    source,
                    e.getProblemMark().getLine() + 1,
                    "this is not valid YAML (" + e.getProblem()
                            + "). Check the brackets, quotes and indentation from line " + (mark.getLine() + 1)
                            + " on.");
        } catch (YAMLException | IllegalArgumentException e) {
            if (String.valueOf(e.getMessage()).startsWith("Nesting Depth")) {
                throw tooDeep(source);
            }
            throw new BadInputException(
                    source, 1, "this is not usable YAML (" + e.getMessage() + "). Check that it is the right file.");
        }
    }

    private static BadInputException tooDeep(String source) {
        return new BadInputException(
                source,
                1,
                "its lists and sections are nested more than " + DEEPEST_NESTING + " levels deep. Check its brackets.");
    }

    /** Each key and value follows one of these marks, so counting them bounds the tree before it is built. */
    private static void requireSmall(String source, String text) {
        int marks = 0;
        int word = 0;
        int open = 0;
        int deepest = 0;
        for (int index = 0; index < text.length() && word <= LONGEST_WORD; index++) {
            boolean isMark = ",:[{\n".indexOf(text.charAt(index)) >= 0 || text.startsWith("- ", index);
            marks += isMark ? 1 : 0;
            word = isMark ? 0 : word + 1;
            open += "[{".indexOf(text.charAt(index)) >= 0 ? 1 : "]}".indexOf(text.charAt(index)) >= 0 ? -1 : 0;
            deepest = Math.max(deepest, open);
        }
        String excess = text.length() > MOST_CHARACTERS
                ? (MOST_CHARACTERS >> 20) + " MiB"
                : word > LONGEST_WORD
                        ? LONGEST_WORD + " characters in one value"
                        : marks > MOST_MARKS ? MOST_MARKS + " keys and values" : null;
        if (excess != null) {
            throw deepest > DEEPEST_NESTING
                    ? tooDeep(source)
                    : new BadInputException(
                            source,
                            1,
                            "the file is too large: it has more than " + excess
                                    + ". For many links, write 'links: {within: ...}'.");
        }
    }

    /** Negative once the room is used up. */
    private static int roomAfter(Node node, int room, int depth) {
        int left = depth > 2 * DEEPEST_NESTING ? -1 : room - 1;
        List<Node> children = node instanceof SequenceNode list
                ? list.getValue()
                : node instanceof MappingNode map
                        ? map.getValue().stream().map(NodeTuple::getValueNode).toList()
                        : List.of();
        for (int index = 0; index < children.size() && left >= 0; index++) {
            left = roomAfter(children.get(index), left, depth + 1);
        }
        return left;
    }
}
