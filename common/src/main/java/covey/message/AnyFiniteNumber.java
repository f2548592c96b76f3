package covey.message;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import java.io.IOException;

/** Reads a value that a user's code has recorded. No estimate is worked out from it, so it may be of any size. */
public final class AnyFiniteNumber extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        double value = parser.getDoubleValue();
        if (!Double.isFinite(value)) {
            throw JsonMappingException.from(parser, "a number is too large");
        }
        return value;
    }
}
