package covey.provision;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.HardwareConfig;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.input.Value;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.representer.Representer;

/** Edits to the files that a user may have edited too. Each keeps what they wrote, and changes nothing when repeated. */
final class BootSettings {
    private static final String BEGIN = "# Covey begins. 'covey flash' rewrites this part.\n";
    private static final String END = "# Covey ends.\n";
    private static final String SET_UP = "sh \"$(dirname \"$0\")/covey/setup.sh\"\n";
    private static final String BOOT_COMMAND =
            "if [ -f /boot/firmware/covey/setup.sh ]; then sh /boot/firmware/covey/setup.sh start; fi";
    private static final String INSTANCE_ENDING = "-covey";
    private static final String NAME_MARK = " # from 'covey flash'\n";
    private static final List<String> FIRST_RUN = List.of(
            "systemd.run=/boot/firmware/firstrun.sh",
            "systemd.run_success_action=reboot",
            "systemd.unit=kernel-command-line.target");

    private BootSettings() {}

    static String configTxt(String old, HardwareConfig hardware) {
        // An empty overlay line keeps our parameters from going to the overlay before them.
        StringBuilder ours = new StringBuilder(BEGIN + "[all]\ndtoverlay=\ndtparam=i2c_arm=on\n");
        if ((hardware.heading() instanceof HardwareConfig.Bno055 sensor && sensor.bus() == 3)
                || (hardware.base() instanceof HardwareConfig.Romi romi && romi.bus() == 3)) {
            ours.append("dtoverlay=i2c-gpio,bus=3,i2c_gpio_sda=23,i2c_gpio_scl=24\n");
        }
        if (hardware.base() instanceof HardwareConfig.HBridge bridge) {
            ours.append("dtparam=audio=off\ndtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4\n");
            ours.append(bridge.standbyPin() == null ? "" : "gpio=" + bridge.standbyPin() + "=op,dl\n");
        }
        // On these, Bluetooth has the good UART.
        for (String model : List.of("pi02", "pi3", "pi4")) {
            ours.append("[" + model + "]\nenable_uart=1\ndtoverlay=disable-bt\n");
        }
        ours.append("[pi5]\ndtparam=uart0=on\n[all]\n" + END);
        int from = old.indexOf(BEGIN);
        int to = old.indexOf(END, Math.max(0, from));
        return from >= 0 && to > from
                ? old.substring(0, from) + ours + old.substring(to + END.length())
                : old.stripTrailing() + "\n\n" + ours;
    }

    /** Imager's clean-up cuts the line at {@code systemd.run}, so all else goes before that. */
    static String cmdlineTxt(String old, @Nullable String country, boolean cloudInit) {
        List<String> words = new ArrayList<>(List.of(old.strip().split("\\s+")));
        words.removeIf(word -> word.matches("console=(serial0|ttyAMA0)\\b.*"));
        if (country != null && !words.contains("cfg80211.ieee80211_regdom=" + country)) {
            words.removeIf(word -> word.startsWith("cfg80211.ieee80211_regdom="));
            words.add(
                    (int) words.stream()
                            .takeWhile(word -> !word.startsWith("systemd.run"))
                            .count(),
                    "cfg80211.ieee80211_regdom=" + country);
        }
        if (cloudInit) {
            words.replaceAll(word -> word.matches("ds=nocloud;i=[^;]*") && !word.endsWith(INSTANCE_ENDING)
                    ? word + INSTANCE_ENDING
                    : word);
        } else if (words.stream().noneMatch(word -> word.matches("systemd\\.run=.*/firstrun\\.sh"))) {
            words.addAll(FIRST_RUN);
        } else if (words.contains("systemd.run=/boot/firstrun.sh") && words.contains(FIRST_RUN.get(0))) {
            // Imager has added its entry to ours, and one script must not be run twice.
            FIRST_RUN.forEach(words::remove);
        }
        return String.join(" ", words) + "\n";
    }

    /** Bookworm replaces everything from the line that removes the script, so ours goes before it. */
    static String firstrunSh(@Nullable String old) {
        if (old == null || old.contains(SET_UP)) {
            return requireNonNullElse(old, TextFile.resource(BootSettings.class, "firstrun.sh"));
        }
        Matcher end = Pattern.compile("(?m)^(rm .*firstrun\\.sh|exit\\b)").matcher(old);
        return end.find()
                ? old.substring(0, end.start()) + SET_UP + old.substring(end.start())
                : old.stripTrailing() + "\n" + SET_UP;
    }

    /** A boot command runs at every boot, so a card that is flashed again is set up again. */
    static String userData(String source, String old) {
        if (old.contains("covey/setup.sh")) {
            return old;
        }
        String ours = "bootcmd:\n  - '" + BOOT_COMMAND + "'\n";
        if (old.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
            return (old.startsWith("#cloud-config") ? "" : "#cloud-config\n") + old.stripTrailing() + "\n" + ours;
        }
        if (!old.startsWith("#cloud-config") || !Value.parse(source, old).isMap()) {
            throw new BadInputException(
                    source,
                    1,
                    "Covey can add itself only to a '#cloud-config' file. Move what this one does into its runcmd.");
        }
        try {
            return withBootCommand(old, ours);
        } catch (YAMLException e) {
            throw new BadInputException(
                    source,
                    1,
                    "Covey cannot edit this without losing some of it. Add this to its bootcmd yourself: '"
                            + BOOT_COMMAND + "'.");
        }
    }

    private static String withBootCommand(String old, String ours) {
        LoaderOptions reading = new LoaderOptions().setProcessComments(true);
        DumperOptions writing = new DumperOptions();
        writing.setProcessComments(true);
        writing.setSplitLines(false);
        Yaml yaml = new Yaml(new SafeConstructor(reading), new Representer(writing), writing, reading);
        MappingNode root = (MappingNode) yaml.compose(new StringReader(old));
        NodeTuple added =
                ((MappingNode) yaml.compose(new StringReader(ours))).getValue().get(0);
        Predicate<NodeTuple> isBootCommands = entry ->
                entry.getKeyNode() instanceof ScalarNode key && key.getValue().equals("bootcmd");
        Node theirs = root.getValue().stream()
                .filter(isBootCommands)
                .map(NodeTuple::getValueNode)
                .findFirst()
                .orElse(null);
        if (root.getFlowStyle() == DumperOptions.FlowStyle.BLOCK
                && theirs == null
                && old.lines().noneMatch("..."::equals)
                && root.getValue().get(0).getKeyNode().getStartMark().getColumn() == 0) {
            return old.stripTrailing() + "\n" + ours;
        }
        if (theirs instanceof SequenceNode commands) {
            commands.getValue().addAll(((SequenceNode) added.getValueNode()).getValue());
        } else {
            root.getValue().removeIf(isBootCommands);
            root.getValue().add(added);
        }
        StringWriter text = new StringWriter();
        yaml.serialize(root, text);
        return (text.toString().startsWith("#cloud-config") ? "" : "#cloud-config\n") + text;
    }

    /** With no name from here or from user-data, cloud-init writes back the one that the kernel started with. */
    static String withHostName(String metaData, String host) {
        String theirs = metaData.replaceAll("(?m)^local-hostname:.*" + Pattern.quote(NAME_MARK), "");
        return Pattern.compile("(?m)^local-hostname:").matcher(theirs).find()
                ? theirs
                : theirs.stripTrailing() + "\nlocal-hostname: '" + host + "'" + NAME_MARK;
    }

    /** A card that has booted before keeps its old user-data unless the instance has a new name. */
    static String metaData(String old) {
        Matcher id =
                Pattern.compile("(?m)^(instance-id:[ \\t]*[\"']?)([^\\s\"']+)").matcher(old);
        if (!id.find()) {
            return (old.isBlank() ? "" : old.stripTrailing() + "\n") + "instance-id: nocloud" + INSTANCE_ENDING + "\n";
        }
        return id.group(2).endsWith(INSTANCE_ENDING) ? old : id.replaceFirst("$1$2" + INSTANCE_ENDING);
    }

    /**
     * On a network that offers both, Trixie tries WPA3 with a Wi-Fi chip that may not finish it, and never falls back
     * (raspberrypi/linux issue 7634). So unless WPA3 is asked for, the driver's usual mask gets the bit that hides it.
     */
    static String withWpa3(String cmdline, boolean wanted) {
        String mask = " brcmfmac.feature_disable=0x2282000";
        String without = cmdline.replace(mask, "");
        return wanted || without.contains("brcmfmac.feature_disable=")
                ? without
                : without.replaceFirst("(?= systemd\\.run=|\\s*$)", mask);
    }
}
