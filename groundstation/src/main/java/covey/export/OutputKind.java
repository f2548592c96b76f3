package covey.export;

import covey.input.BadInputException;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The files that commands write, each told by how it begins. A command replaces its own earlier output, and nothing else. */
public enum OutputKind {
    REPORT(
            "<!doctype html>\n<html lang='en'><meta charset='utf-8'>.*?<title>[^<]*</title><style>body\\{font:15px/1\\.5 system-ui.*?</h1><p>[^\n]* Covey \\d"),
    SAMPLES_CSV(
            "seconds,robot,estimate_x,[\\w,]*,state,partner(,located)?(,reference_[\\w,]*,estimated_error_m)?(,navigation_x,navigation_y)?\r\n"),
    SCORES_CSV("seconds,localization_rmse_m,aligned_rmse_m,[\\w,]*\r\n"),
    EVENTS_CSV("seconds,kind,robot,text\r\n"),
    RECORDS_CSV("seconds,robot,name,value\r\n"),
    MCAP("\\x89MCAP0\r\n.{17}covey "),
    TUM("\\d+\\.\\d{6}( -?\\d+\\.\\d{9}){3} 0 0( -?\\d\\.\\d{9}){2}\n"),
    STATISTICS_CSV("slot,seconds,"),
    PLOT("<svg xmlns='http://www\\.w3\\.org/2000/svg' viewBox='0 0 \\d+ \\d+' font-family='sans-serif'"),
    TAG_SHEETS("%PDF-1\\.6\n1 0 obj\n<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>"),
    VIDEO("GIF89a.*Simulated by Covey");

    private static final int LOOKED_AT_BYTES = 4096;

    @SuppressWarnings("ImmutableEnumChecker") // A pattern never changes.
    private final Pattern beginning;

    OutputKind(String beginning) {
        this.beginning = Pattern.compile(beginning, Pattern.DOTALL);
    }

    /** Throws if writing this file would destroy one of another kind. The remedy is a sentence. */
    public Path requireReplaceable(Path file, String remedy) {
        if (!Files.isRegularFile(file)) {
            return file;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(LOOKED_AT_BYTES), StandardCharsets.ISO_8859_1);
            if (head.isEmpty() || beginning.matcher(head).lookingAt()) {
                return file;
            }
        } catch (IOException e) {
            throw SafeFiles.unwritable(file);
        }
        throw new BadInputException(file + " already exists, and is not an earlier output of this command. " + remedy);
    }

    public Path requireReplaceable(Path file) {
        return requireReplaceable(file, "Name another file, or delete that one.");
    }
}
