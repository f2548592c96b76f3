package covey.testing;

import covey.compiler.ControllerCompiler;
import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The controllers in the test resources, each compiled once. */
public final class Controllers {
    /** Rams for its first ten seconds, and then goes to its place. */
    public static final String UNRULY = "Unruly";

    public static final Path FOLDER = Needs.ROOT.resolve("groundstation/src/test/resources/controllers");

    private static final Map<String, ControllerSpec> COMPILED = new ConcurrentHashMap<>();

    private Controllers() {}

    public static Fleet parse(String text) {
        Fleet read = FleetFile.parse("the test", text, FOLDER);
        Fleet fleet = read.rule() == null
                ? read
                : read.withRule(read.rule()
                        .withClasses(COMPILED.computeIfAbsent(
                                        read.rule().source(),
                                        name -> ControllerCompiler.compiled(read)
                                                .rule())
                                .classes()));
        ControllerSpec spec = fleet.controller();
        return spec == null
                ? fleet
                : fleet.withController(spec.withClasses(
                        COMPILED.computeIfAbsent(spec.source(), name -> ControllerCompiler.compiled(spec))
                                .classes()));
    }
}
