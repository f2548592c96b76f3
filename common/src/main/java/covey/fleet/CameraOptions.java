package covey.fleet;

import covey.input.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The options for {@code rpicam-vid}, which refuses any that is given twice. So a user's replace those of the same name. */
public final class CameraOptions {

    /** The firmware reads the frames that these describe, so they are not the user's to change. */
    private static final Set<String> RESERVED = Set.of(
            "--timeout",
            "-t",
            "--nopreview",
            "-n",
            "--verbose",
            "-v",
            "--output",
            "-o",
            "--codec",
            "--width",
            "--height",
            "--framerate",
            "--flush");

    private static final Set<String> CHANGING_THE_VIEW =
            Set.of("--roi", "--no-raw", "--hflip", "--vflip", "--rotation");

    /** The Camera Module 3's whole view, which a smaller mode would crop. */
    private static final List<String> FULL_VIEW = List.of("--mode", "2304:1296");

    private CameraOptions() {}

    /** The defaults, with the user's words added. */
    public static List<String> with(List<String> words, double shutterMilliseconds) {
        List<String> defaults = new ArrayList<>(FULL_VIEW);
        defaults.addAll(List.of("--autofocus-mode", "manual", "--lens-position", "1", "--denoise", "cdn_off"));
        defaults.addAll(List.of("--shutter", String.valueOf(Math.round(1000 * shutterMilliseconds))));
        Map<String, List<String>> options = byName(defaults);
        byName(words).forEach((name, option) -> options.put(fullName(name, options.keySet()), option));
        options.keySet().removeIf(name -> RESERVED.contains(fullName(name, RESERVED)));
        return options.values().stream().flatMap(List::stream).toList();
    }

    /** Each option's words. An entry may hold several, as when one is copied from a shell. */
    private static Map<String, List<String>> byName(List<String> entries) {
        Map<String, List<String>> options = new LinkedHashMap<>();
        List<String> option = new ArrayList<>();
        for (String entry : entries) {
            boolean named = entry.matches("(?s)--?[A-Za-z].*");
            if (named) {
                option = new ArrayList<>();
                options.put(entry.startsWith("--") ? entry.split("[= ]")[0] : entry.substring(0, 2), option);
            }
            option.addAll(named ? List.of(entry.split("[= ]+", 2)) : List.of(entry));
        }
        return options;
    }

    /** A long option may be cut short. */
    private static String fullName(String name, Set<String> known) {
        return known.contains(name) || !name.startsWith("--")
                ? name
                : known.stream()
                        .filter(each -> each.startsWith(name))
                        .sorted()
                        .findFirst()
                        .orElse(name);
    }

    /** Its value is in microseconds, unless it has a unit. With none or 0, exposure is automatic, and indoors takes about 15 ms. */
    static double shutterSeconds(List<String> options) {
        String value = byName(options).entrySet().stream()
                .filter(option ->
                        option.getKey().startsWith("--shu") && option.getValue().size() > 1)
                .map(option -> option.getValue().get(1))
                .findFirst()
                .orElse("0");
        Double number = Numbers.parse(value.replaceFirst("[mu]?s$", ""));
        return number == null || number == 0
                ? 0.015
                : number * (value.endsWith("ms") ? 1e-3 : value.matches(".*\\ds") ? 1 : 1e-6);
    }

    static boolean changeTheView(List<String> options) {
        Map<String, List<String>> named = byName(options);
        return named.keySet().stream().anyMatch(CHANGING_THE_VIEW::contains)
                || !String.join(" ", named.getOrDefault("--mode", List.of())).matches("--mode (2304:1296|4608:2592).*");
    }
}
