package covey.reference;

import covey.fleet.Rules;
import covey.law.Bias;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One robot's share of the unknowns: the knots of its tracks, and then its biases. */
final class RobotUnknowns {
    final String id;
    final Rules rules;
    final List<ReckonedTrack> tracks = new ArrayList<>();
    final List<Bias> biases;
    int firstBiasColumn;

    private final Map<Bias.Quantity, List<Bias>> byQuantity = new EnumMap<>(Bias.Quantity.class);

    RobotUnknowns(String id, Rules rules) {
        this.id = id;
        this.rules = rules;
        biases = Stream.of(Bias.values()).filter(bias -> priorStd(bias) > 0).toList();
        for (Bias.Quantity quantity : Bias.Quantity.values()) {
            byQuantity.put(
                    quantity,
                    biases.stream().filter(bias -> bias.quantity() == quantity).toList());
        }
    }

    /** A fleet file may deny an error that every real lens and wheel has. */
    double priorStd(Bias bias) {
        boolean universal = bias == Bias.PATH_GAIN
                || bias.quantity() == Bias.Quantity.BEARING
                || bias.quantity() == Bias.Quantity.RANGE;
        return Math.max(bias.std(rules), universal && bias.appliesTo(rules.sensing()) ? 0.01 : 0);
    }

    List<Bias> biasesOf(Bias.Quantity quantity) {
        return Objects.requireNonNull(byQuantity.get(quantity));
    }

    int columnOf(Bias bias) {
        return firstBiasColumn + biases.indexOf(bias);
    }

    /** The last that covers the moment: of two that meet, the later began when the robot was put down. */
    @Nullable
    ReckonedTrack trackAt(double seconds) {
        for (int index = tracks.size() - 1; index >= 0; index--) {
            if (tracks.get(index).covers(seconds)) {
                return tracks.get(index);
            }
        }
        return null;
    }
}
