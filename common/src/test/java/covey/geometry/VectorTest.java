package covey.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A planar vector is stored in a way of its own, which must not show. */
class VectorTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 32})
    void arithmeticIsTheSameInEveryDimension(int dimension) {
        Vector one = Vector.of(3, 4).resized(dimension);
        Vector other = Vector.of(-2, 16).resized(dimension);
        assertThat(one.norm()).isEqualTo(5);
        assertThat(one.dot(other)).isEqualTo(58);
        assertThat(one.distanceTo(other)).isEqualTo(13);
        assertThat(one.plusScaled(2, other).times(2))
                .isEqualTo(Vector.of(-2, 72).resized(dimension));
        assertThat(new Rotation(0, 1).rotate(one)).isEqualTo(Vector.of(-4, 3).resized(dimension));
        assertThat(Vector.zero(dimension).unit()).isEqualTo(Vector.axis(dimension, 0));
    }

    @Test
    void aPlanarVectorIsTheSameHoweverItWasMade() {
        assertThat(List.of(
                        Vector.of(9, 1, 2).slice(1, 2),
                        Vector.of(1, 2, 9).resized(2),
                        Matrix.identity(2).times(Vector.of(1, 2))))
                .containsOnly(Vector.of(1, 2))
                .allMatch(each -> each.hashCode() == Vector.of(1, 2).hashCode());
        assertThat(Vector.zero(2)).isNotEqualTo(Vector.zero(3)).isNotEqualTo(Vector.zero(1));
    }

    @Test
    void dimensionsMustAgree() {
        assertThatIllegalArgumentException().isThrownBy(() -> Vector.zero(2).plus(Vector.zero(3)));
        assertThatIllegalArgumentException().isThrownBy(() -> Vector.zero(1).dot(Vector.zero(2)));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> Vector.zero(2).get(2));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> Vector.zero(1).y());
    }
}
