package covey.sweep;

import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.input.BadInputException;
import covey.input.Numbers;
import covey.input.SourceFiles;
import covey.input.TextFile;
import covey.message.Json;
import covey.message.Release;
import covey.storage.Digest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fleet of each combination. Every file is read once, so that editing it does not change a sweep half way. */
public final class SweepFleets {
    private final Path file;
    private final String text;
    private final SourceFiles files;
    private final Map<String, String> settings;
    private final SweepPlan plan;
    private final Map<String, String> first;

    /** The settings hold for every combination. */
    public SweepFleets(Path file, Map<String, String> settings, SweepPlan plan) {
        this.file = file;
        this.settings = settings;
        this.plan = plan;
        text = TextFile.read(file);
        files = new SourceFiles(file.toAbsolutePath().resolveSibling(""));
        first = firstReadable();
    }

    /** That of the first combination which can be read. */
    public Fleet first() {
        return fleetOf(first);
    }

    public Fleet fleetOf(Map<String, String> combination) {
        return fleetOf(combination, files.again());
    }

    private Fleet fleetOf(Map<String, String> combination, SourceFiles read) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(combination);
        all.keySet().removeAll(List.of("loss", "delay"));
        return FleetFile.parse(file.toString(), text, read, all);
    }

    /** Where no combination can even be read, as for a mistyped key, the fault is the command's. */
    private Map<String, String> firstReadable() {
        for (int combination = 0; ; combination += 1 + plan.combinations() / 1000) {
            try {
                ControllerCompiler.compiled(fleetOf(plan.settingsOf(combination)));
                return plan.settingsOf(combination);
            } catch (BadInputException e) {
                if (combination + 1 + plan.combinations() / 1000 >= plan.combinations()) {
                    throw e;
                }
            }
        }
    }

    /** Of all that decides the results, with these options. Any varied value that is not a number may name a file, so the fleet is read with each. */
    public String digest(List<?> options) {
        List<String> fleets = new ArrayList<>(List.of(fleetOf(first).digest()));
        for (SweepPlan.Varied each : plan.varied()) {
            for (String value : each.values()) {
                if (Numbers.parse(value) == null) {
                    fleets.add(digestOfNamedFiles(each.key(), value));
                }
            }
        }
        return Digest.of(Json.write(Arrays.asList(Release.VERSION, fleets, settings, plan, options)));
    }

    private String digestOfNamedFiles(String key, String value) {
        Map<String, String> combination = new LinkedHashMap<>(first);
        combination.put(key, value);
        SourceFiles read = files.again();
        try {
            fleetOf(combination, read);
        } catch (BadInputException refused) {
            return refused.getMessage() + read.listing().digest();
        }
        return read.listing().digest();
    }
}
