package covey.analysis;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code covey check} concludes. Its components are the JSON keys.
 *
 * @param converges in mean square
 * @param rate λ
 * @param epsilonTime K(ε), in slots
 * @param offset final position minus goal
 */
public record Verdict(
        boolean converges,
        int laplacianRank,
        @Nullable Double rate,
        @Nullable Long epsilonTime,
        @Nullable Double epsilonSeconds,
        @Nullable Vector limit,
        @Nullable Vector offset,
        List<Finding> findings) {
    public List<String> errors() {
        return findings.stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .map(Finding::message)
                .toList();
    }
}
