package covey.cli;

import static covey.input.BadInputException.require;

import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.fleet.Variant;
import covey.input.BadInputException;
import covey.message.Json;
import covey.message.MessageCodec;
import covey.provision.Authority;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what real robots are sent for each combination of a sweep. */
final class SweepVariants {
    private static final Pattern VARIABLE = Pattern.compile(
            "(?i)loss|estimator|gains\\.\\w+|rule\\.exchange|(rule|controller)\\.(source|parameters(\\..+)?)");

    /** Leaves room in one message for the rest of the orders. */
    private static final int MOST_BYTES = MessageCodec.MOST_BYTES * 3 / 4;

    final Fleet own;
    private final @Nullable Authority authority;

    /** The fleet is as its file has it. Throws unless it can be sent home, and every key can change on a running robot. */
    SweepVariants(Fleet own, @Nullable Authority authority, Stream<String> keys) {
        this.own = own;
        this.authority = authority;
        keys.forEach(
                key -> require(
                        VARIABLE.matcher(key).matches(),
                        key
                                + " cannot be changed on a station's robots. A sweep there can vary gains, rule.parameters, controller.parameters, rule.source, controller.source, estimator and loss."));
        require(
                own.rules().hasWheels(),
                "Only wheeled robots can drive home between runs. Write 'model: romi', or sweep in simulation.");
        own.robots()
                .forEach(robot -> require(
                        robot.start() != null,
                        robot.id() + " has no 'start' to drive home to between runs. Give it one in the fleet file."));
    }

    /** The varied fleet must be compiled. */
    Variant of(Fleet varied, double loss) {
        boolean ownCode = isSame(own.rule(), varied.rule()) && isSame(own.controller(), varied.controller());
        Variant variant = new Variant(varied.rules().estimator(), loss, ownCode ? null : signed(varied));
        require(
                Json.write(variant.forRobots()).length() <= MOST_BYTES,
                "The rule and the controller are too large to send with a sweep. Keep them under "
                        + (MOST_BYTES >> 10) * 3 / 4 + " KiB when compiled.");
        return variant;
    }

    /** The values of parameters go with the station's orders, but not their names. */
    private static boolean isSame(@Nullable ControllerSpec one, @Nullable ControllerSpec other) {
        if (one == null || other == null) {
            return one == null && other == null;
        }
        return Objects.equals(one.text(), other.text())
                && one.exchange() == other.exchange()
                && one.parameters()
                        .numbers()
                        .keySet()
                        .equals(other.parameters().numbers().keySet());
    }

    private Variant.Code signed(Fleet varied) {
        if (authority == null) {
            throw new BadInputException(
                    "Robots run only code that their fleet's key has signed, and this fleet file has no credentials beside it. Make them with 'covey init'.");
        }
        byte[] signature = authority.sign(new Variant.Code(varied.rule(), varied.controller(), "").signedBytes());
        return new Variant.Code(
                varied.rule(), varied.controller(), Base64.getEncoder().encodeToString(signature));
    }
}
