package covey.plot;

import static covey.plot.Chart.escape;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of a page that needs no other file. Each takes plain text. */
public final class Html {
    private static final String STYLE =
            "body{font:15px/1.5 system-ui,sans-serif;color:#1c2330;max-width:780px;margin:2em auto;padding:0 1em}h1{margin-bottom:0}"
                    + "table{border-collapse:collapse;width:100%;display:block;overflow-x:auto}td,th{text-align:left;padding:3px 12px 3px 0;border-bottom:1px solid #e2e5ea;overflow-wrap:break-word}figure{margin:1.5em 0}"
                    + "figure svg[width]{width:min(100%,560px);height:auto}figcaption{text-align:right;font-size:13px}pre{background:#f4f5f7;padding:1em;overflow:auto;font-size:12px}@media print{figcaption{display:none}}";

    private Html() {}

    public static String head(String title) {
        return "<!doctype html>\n<html lang='en'><meta charset='utf-8'><meta name='viewport' content='width=device-width'><link rel='icon' href='data:,'><title>"
                + escape(title) + "</title><style>" + STYLE + "</style>\n<h1>" + escape(title) + "</h1>";
    }

    /** With a link that saves it under this name. */
    public static String saveable(String name, Chart chart) {
        return saveable(name, chart.svg());
    }

    public static String saveable(String name, String svg) {
        return "<figure>" + svg + "<figcaption><a download='"
                + name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-") + ".svg' href='data:image/svg+xml;base64,"
                + Base64.getEncoder().encodeToString(svg.getBytes(UTF_8)) + "'>Save as SVG</a></figcaption></figure>\n";
    }

    public static String table(List<String> headings, Stream<List<String>> rows) {
        return "<table>" + row("th", headings)
                + rows.map(cells -> row("td", cells)).collect(Collectors.joining()) + "</table>\n";
    }

    private static String row(String tag, List<String> cells) {
        return cells.stream()
                .map(cell -> "<" + tag + ">" + escape(cell) + "</" + tag + ">")
                .collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }
}
