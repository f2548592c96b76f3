package covey.law;

import covey.control.Exchange;
import covey.control.Send;
import covey.control.Wake;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the three methods of a rule are given. */
public final class RuleCalls {
    private RuleCalls() {}

    /** What an exchange is about, from this robot's end. The offset is absent unless a relative position was sensed. */
    public record Meeting(
            String partner,
            boolean isInitiator,
            Vector own,
            Vector theirs,
            @Nullable Vector offset,
            Matrix weight) {}

    public static final class Update extends UserCall implements Exchange {
        private final Meeting meeting;
        private final double alpha;

        Update(Basis basis, Meeting meeting, double alpha) {
            super(basis);
            this.meeting = meeting;
            this.alpha = alpha;
        }

        @Override
        public Vector own() {
            return meeting.own;
        }

        @Override
        public String partner() {
            return meeting.partner;
        }

        @Override
        public Vector theirs() {
            return meeting.theirs;
        }

        @Override
        public Vector offset() {
            return meeting.offset != null ? meeting.offset : Vector.zero(meeting.own.dimension());
        }

        public Matrix weight() {
            return meeting.weight;
        }

        @Override
        public Vector weigh(Vector v) {
            return meeting.weight.times(v);
        }

        @Override
        public double alpha() {
            return alpha;
        }

        @Override
        public boolean isInitiator() {
            return meeting.isInitiator;
        }
    }

    static final class Sending extends UserCall implements Send {
        private final Vector own;
        private final String partner;
        private final boolean isInitiator;

        Sending(Basis basis, Vector own, String partner, boolean isInitiator) {
            super(basis);
            this.own = own;
            this.partner = partner;
            this.isInitiator = isInitiator;
        }

        @Override
        public Vector own() {
            return own;
        }

        @Override
        public String partner() {
            return partner;
        }

        @Override
        public boolean isInitiator() {
            return isInitiator;
        }
    }

    static final class Waking extends UserCall implements Wake {
        private final Vector own;
        private final List<String> candidates;
        private final String drawn;

        Waking(Basis basis, Vector own, List<String> candidates, String drawn) {
            super(basis);
            this.own = own;
            this.candidates = List.copyOf(candidates);
            this.drawn = drawn;
        }

        @Override
        public Vector own() {
            return own;
        }

        @Override
        public List<String> candidates() {
            return candidates;
        }

        @Override
        public String drawn() {
            return drawn;
        }
    }
}
