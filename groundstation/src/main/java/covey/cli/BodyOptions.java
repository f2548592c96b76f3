package covey.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the bodies of motion capture are matched with the robots and their floor. */
final class BodyOptions {
    @Option(
            names = "--name",
            paramLabel = "BODY=ROBOT",
            description = "Pair a motion capture body with a robot. May be repeated.")
    Map<String, String> names = new LinkedHashMap<>();

    @Option(
            names = "--axes",
            paramLabel = "X,Y",
            description =
                    "The truth's axes that are the floor's x and y, such as x,-z. Default: found from the format and the motion.")
    @Nullable
    String axes;
}
