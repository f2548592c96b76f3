package covey.estimation.fusion;

import covey.estimation.ErrorSamples;
import covey.fleet.Rules;
import covey.geometry.Cholesky;
import covey.geometry.Matrix;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Fusion;
import covey.message.PackedMatrix;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the pairwise filter's numbers into messages, with no more digits than a sighting is worth, and decodes them.
 */
final class FusionCodec {
    /** Robots that share a large uncertainty differ by a small part of it, which short numbers would lose. */
    private static final double MOST_SHORTENED_VARIANCE = 0.5;

    /** A question's matrices. Only the rows of the samples that a sighting depends on are filled. */
    record Decoded(Cholesky root, Matrix covariance, Matrix samples, Map<String, Matrix> factors) {}

    private final Rules rules;

    /** Points keep every digit, so that the paper's examples converge exactly. */
    private final boolean rounds;

    private final Vector noise;
    private final int size;
    private final int[] sightedRows;
    private final int residualRows;

    FusionCodec(Rules rules, StateLayout layout) {
        this.rules = rules;
        rounds = rules.hasWheels();
        noise = SightingModel.noiseOf(rules.sensing().sight()).rounded(4);
        size = layout.size();
        sightedRows = IntStream.range(0, size).filter(layout::bearsOnSightings).toArray();
        residualRows = rules.dimension() - (rules.sensing().sight().ranges() ? 0 : 1);
    }

    private boolean shortens(Matrix covariance) {
        return rounds && covariance.get(0, 0) + covariance.get(1, 1) < MOST_SHORTENED_VARIANCE;
    }

    private static PackedMatrix pack(Matrix matrix, boolean shortened) {
        return shortened ? PackedMatrix.fine(matrix) : PackedMatrix.exact(matrix);
    }

    private Vector place(Vector metres) {
        return rounds ? metres.rounded(4) : metres;
    }

    Fusion.Question question(
            long sightingSeq,
            Fusion.Ray ray,
            double ageSeconds,
            PoseFilter filter,
            Map<String, Matrix> factors,
            boolean supported,
            boolean lost) {
        Matrix covariance = filter.covariance();
        boolean shortened = shortens(covariance);
        Matrix samples = filter.samples().rowsAt(sightedRows);
        List<Fusion.Factor> packed = new ArrayList<>();
        factors.forEach((basis, factor) -> packed.add(new Fusion.Factor(basis, pack(factor, shortened))));
        return new Fusion.Question(
                sightingSeq,
                rounds
                        ? new Fusion.Ray(
                                place(ray.origin()),
                                place(ray.direction()),
                                ray.rangeMetres() == null ? null : Scalars.rounded(ray.rangeMetres(), 4),
                                Scalars.rounded(ray.aside(), 2),
                                place(ray.position()),
                                Scalars.rounded(ray.inflation(), 2),
                                noise)
                        : ray,
                Scalars.rounded(ageSeconds, 3),
                pack(Cholesky.of(covariance).triangle(), shortened),
                shortened ? PackedMatrix.coarse(samples) : PackedMatrix.exact(samples),
                packed,
                supported,
                lost ? true : null);
    }

    /** Null if it does not fit this fleet. */
    @Nullable
    Decoded decode(Fusion.Question question) {
        Fusion.Ray ray = question.ray();
        Matrix triangle = question.root().unpack(1, Cholesky.entriesOf(size));
        Matrix sent = question.samples().unpack(sightedRows.length, ErrorSamples.SIZE);
        if (triangle == null || sent == null || !fits(ray)) {
            return null;
        }
        Map<String, Matrix> factors = new LinkedHashMap<>();
        for (Fusion.Factor offered : question.factors()) {
            Matrix factor = offered.matrix().unpack(size, size);
            if (factor == null) {
                return null;
            }
            factors.put(offered.basis(), factor);
        }
        Cholesky root = Cholesky.ofTriangle(size, triangle);
        return root.isDefinite()
                ? new Decoded(root, root.covariance(), sent.spreadOver(size, sightedRows), factors)
                : null;
    }

    /** The covariance is the initiator's. */
    Fusion.Answer answer(
            Vector position,
            boolean supported,
            boolean lost,
            double residualMetres,
            double surprise,
            @Nullable LinearMeasurement evidence,
            Matrix covariance) {
        boolean shortened = shortens(covariance);
        return new Fusion.Answer(
                place(position),
                supported,
                lost ? true : null,
                Scalars.rounded(residualMetres, rounds ? 3 : 9),
                Scalars.rounded(surprise, 1),
                evidence == null ? null : pack(sideBySide(evidence), shortened),
                evidence == null
                        ? null
                        : shortened ? PackedMatrix.coarse(evidence.samples()) : PackedMatrix.exact(evidence.samples()));
    }

    private Matrix sideBySide(LinearMeasurement evidence) {
        int rows = evidence.residual().dimension();
        return Matrix.filled(
                rows,
                1 + size + rows,
                (row, column) -> column == 0
                        ? evidence.residual().get(row)
                        : column <= size
                                ? evidence.jacobian().get(row, column - 1)
                                : evidence.noise().get(row, column - 1 - size));
    }

    /** Null if it has none that fits this fleet. */
    @Nullable
    LinearMeasurement evidence(Fusion.Answer answer) {
        if (answer.evidence() == null || answer.samples() == null) {
            return null;
        }
        // A range alone gives one row.
        int rows = answer.evidence().rows() == 1 && rules.sensing().sight().ranges() ? 1 : residualRows;
        Matrix all = answer.evidence().unpack(rows, 1 + size + rows);
        Matrix samples = answer.samples().unpack(rows, ErrorSamples.SIZE);
        return all == null || samples == null
                ? null
                : new LinearMeasurement(
                        all.transpose().row(0),
                        all.block(0, 1, rows, size),
                        all.block(0, 1 + size, rows, rows),
                        samples);
    }

    boolean fits(Fusion.Ray ray) {
        return fits(ray.origin())
                && fits(ray.direction())
                && fits(ray.position())
                && ray.inflation() >= 1
                && (ray.noise() == null || ray.noise().dimension() == noise.dimension())
                && (ray.rangeMetres() != null) == rules.sensing().sight().ranges()
                && (ray.rangeMetres() != null || SightingModel.hasBearing(ray));
    }

    boolean fits(Vector vector) {
        return vector.dimension() == rules.dimension();
    }
}
