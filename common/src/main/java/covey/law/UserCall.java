package covey.law;

import covey.control.Context;
import covey.fleet.CodeParameters;
import covey.geometry.Vector;
import covey.message.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One call of a rule or a controller. It has random numbers of its own, since a late call goes on beside the robot's next step. */
public abstract class UserCall implements Context {
    /**
     * What every call begins with.
     *
     * @param section of the fleet file: "rule" or "controller"
     */
    public record Basis(String section, String id, double seconds, CodeParameters parameters, RandomGenerator random) {}

    private final Basis basis;
    private final Map<String, Double> records = new TreeMap<>();

    protected UserCall(Basis basis) {
        this.basis = basis;
    }

    @Override
    public final String id() {
        return basis.id;
    }

    @Override
    public final double seconds() {
        return basis.seconds;
    }

    public final CodeParameters parameters() {
        return basis.parameters;
    }

    @Override
    public final double parameter(String name) {
        if (valueOf(name) instanceof Double number) {
            return number;
        }
        throw new IllegalArgumentException("'" + name + "' is a list, so read it with vector or matrix");
    }

    @Override
    public final Vector vector(String name) {
        if (valueOf(name) instanceof List<?> numbers && numbers.get(0) instanceof Double) {
            return Vector.of(rowOf(numbers));
        }
        throw new IllegalArgumentException(
                "'" + name + "' is not a list of numbers, so read it with parameter or matrix");
    }

    @Override
    public final double[][] matrix(String name) {
        if (valueOf(name) instanceof List<?> rows && rows.get(0) instanceof List) {
            return rows.stream().map(row -> rowOf((List<?>) row)).toArray(double[][]::new);
        }
        throw new IllegalArgumentException("'" + name + "' is not a list of rows, so read it with parameter or vector");
    }

    private static double[] rowOf(List<?> numbers) {
        return numbers.stream().mapToDouble(Double.class::cast).toArray();
    }

    private Object valueOf(String name) {
        Object value = basis.parameters.values().get(name);
        if (value == null) {
            throw new IllegalArgumentException(
                    "the fleet file has no '" + name + "' under " + basis.section + ".parameters");
        }
        return value;
    }

    @Override
    public final double random() {
        return basis.random.nextDouble();
    }

    /** A value that is infinite or not a number is a gap, and no reason to stop a robot. */
    @Override
    public final void record(String name, double value) {
        if (!Telemetry.isRecordName(name)) {
            throw new IllegalArgumentException("record takes a name of 1 to 40 characters, on one line");
        }
        if (Double.isFinite(value)) {
            records.put(name, value);
        }
        if (records.size() > Telemetry.MOST_RECORDS) {
            throw new IllegalArgumentException("record takes at most " + Telemetry.MOST_RECORDS + " names");
        }
    }

    /** What this call has recorded; null if nothing. */
    public final @Nullable Map<String, Double> records() {
        return records.isEmpty() ? null : records;
    }
}
