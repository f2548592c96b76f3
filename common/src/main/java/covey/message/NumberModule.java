package covey.message;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Vectors and matrices as arrays, and no number that could turn an estimate into NaN. */
final class NumberModule extends SimpleModule {
    private static final long serialVersionUID = 1;
    private static final double LARGEST = 1e30;

    private interface Reading<T> {
        T read(JsonParser parser) throws IOException;
    }

    NumberModule() {
        addSerializer(Vector.class, new JsonSerializer<>() {
            @Override
            public void serialize(Vector vector, JsonGenerator out, SerializerProvider provider) throws IOException {
                write(vector, out);
            }
        });
        addSerializer(Matrix.class, new JsonSerializer<>() {
            @Override
            public void serialize(Matrix matrix, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeStartArray();
                for (int row = 0; row < matrix.rows(); row++) {
                    write(matrix.row(row), out);
                }
                out.writeEndArray();
            }
        });
        addReader(Vector.class, NumberModule::vector);
        addReader(Matrix.class, NumberModule::matrix);
        addReader(Double.class, NumberModule::number);
        addReader(double.class, NumberModule::number);
    }

    private <T> void addReader(Class<T> type, Reading<T> reading) {
        addDeserializer(type, new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                return reading.read(parser);
            }
        });
    }

    private static void write(Vector vector, JsonGenerator out) throws IOException {
        out.writeArray(vector.toArray(), 0, vector.dimension());
    }

    private static double number(JsonParser parser) throws IOException {
        double value = parser.getDoubleValue();
        require(parser, Math.abs(value) <= LARGEST, "a number is too large");
        return value;
    }

    private static Vector vector(JsonParser parser) throws IOException {
        require(parser, parser.isExpectedStartArrayToken(), "a vector is an array");
        double[] values = new double[8];
        int count = 0;
        while (!parser.nextToken().isStructEnd()) {
            if (count == values.length) {
                values = Arrays.copyOf(values, 2 * count);
            }
            values[count++] = number(parser);
        }
        require(parser, count > 0, "a vector is empty");
        return Vector.of(Arrays.copyOf(values, count));
    }

    private static Matrix matrix(JsonParser parser) throws IOException {
        require(parser, parser.isExpectedStartArrayToken(), "a matrix is an array of rows");
        List<Vector> rows = new ArrayList<>();
        while (!parser.nextToken().isStructEnd()) {
            rows.add(vector(parser));
            require(
                    parser,
                    rows.get(rows.size() - 1).dimension() == rows.get(0).dimension(),
                    "a matrix's rows differ in length");
        }
        require(parser, !rows.isEmpty(), "a matrix is empty");
        return Matrix.ofRows(rows.toArray(Vector[]::new));
    }

    private static void require(JsonParser parser, boolean holds, String otherwise) throws JsonMappingException {
        if (!holds) {
            throw JsonMappingException.from(parser, otherwise);
        }
    }
}
