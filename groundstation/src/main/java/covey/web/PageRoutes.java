package covey.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.InputStream;
import java.util.Map;

/** The page and its libraries, all from the class path, so that it works with no internet. */
final class PageRoutes {
    private static final Map<String, String> LIBRARIES = Map.of(
            "preact.js", "/META-INF/resources/webjars/preact/10.28.0/dist/preact.module.js",
            "hooks.js", "/META-INF/resources/webjars/preact/10.28.0/hooks/dist/hooks.module.js",
            "htm.js", "/META-INF/resources/_static/htm/3.1.1/dist/htm.module.js",
            "uplot.js", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.esm.js",
            "uplot.css", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.min.css");

    private PageRoutes() {}

    static void addTo(RoutesConfig routes) {
        routes.get("/", context -> serve(context, "index.html"));
        routes.get("/page/{name}", context -> serve(context, context.pathParam("name")));
    }

    private static void serve(Context context, String name) {
        InputStream content = name.matches("\\w+\\.(js|css|html)")
                ? PageRoutes.class.getResourceAsStream(LIBRARIES.getOrDefault(name, "page/" + name))
                : null;
        if (content == null) {
            throw new NotFoundResponse("The page has no such part.");
        }
        context.contentType("text/" + name.replaceFirst(".*\\.", "").replace("js", "javascript") + "; charset=utf-8")
                .result(content);
    }
}
