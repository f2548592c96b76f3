package covey.fleet;

import covey.storage.Digest;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a sweep changes on real robots for one run, besides gains and parameters.
 *
 * @param loss the share of the gossip law's messages that each robot drops on purpose
 * @param code absent where the robots run the rule and the controller of their fleet file
 */
public record Variant(
        EstimatorKind estimator, double loss, @Nullable Code code) {
    /** Both take the place of the fleet file's. A robot runs them only if the fleet's signing key has signed their classes. */
    public record Code(
            @Nullable ControllerSpec rule, @Nullable ControllerSpec controller, String signature) {
        /** The opening words keep a signature of code from serving for an update. */
        public byte[] signedBytes() {
            return ("Covey's code for one run\n" + classesOf(rule) + "\n" + classesOf(controller))
                    .getBytes(StandardCharsets.UTF_8);
        }

        private static String classesOf(@Nullable ControllerSpec spec) {
            return spec == null
                    ? ""
                    : Digest.of(spec.source())
                            + spec.classes().entrySet().stream()
                                    .map(each -> Digest.of(each.getKey()) + Digest.of(each.getValue()))
                                    .collect(Collectors.joining());
        }
    }

    /** As robots get it: they need the classes, and not the source. */
    public Variant forRobots() {
        return code == null
                ? this
                : new Variant(
                        estimator,
                        loss,
                        new Code(withoutText(code.rule), withoutText(code.controller), code.signature));
    }

    private static @Nullable ControllerSpec withoutText(@Nullable ControllerSpec spec) {
        return spec == null
                ? null
                : new ControllerSpec(
                        spec.source(), spec.parameters(), spec.sha256(), null, spec.classes(), spec.exchange());
    }
}
