package covey.truth;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A truth file's rows as they are written: in its own axes, and with its hidden bodies. */
final class Capture {
    /** The position is null where the body is hidden, and the rotation where none is given. */
    record Row(
            double seconds,
            @Nullable Vector position,
            @Nullable Matrix rotation) {}

    final String format;
    final Map<String, List<Row>> bodies = new LinkedHashMap<>();

    /** Of a table that lacks a usual column, which one of these may be. */
    final Set<String> unreadColumns = new LinkedHashSet<>();

    /** The axis that is up, unless the motion says otherwise. */
    int upAxis = 2;

    /** Whether the format says what its unit is. Otherwise lengths have been taken as metres. */
    boolean statesUnit = true;

    Capture(String format) {
        this.format = format;
    }

    void add(String body, double seconds, @Nullable Vector position, @Nullable Matrix rotation) {
        bodies.computeIfAbsent(body, name -> new ArrayList<>()).add(new Row(seconds, position, rotation));
    }
}
