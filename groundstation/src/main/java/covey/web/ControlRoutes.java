package covey.web;

import covey.fleet.Cue;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.input.Value;
import covey.station.Desk;
import covey.station.Station;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.function.Consumer;

/** The routes that read and command the fleet. Each command answers with the status that it led to. */
final class ControlRoutes {
    private final Fleet fleet;
    private final Desk desk;

    ControlRoutes(Fleet fleet, Desk desk) {
        this.fleet = fleet;
        this.desk = desk;
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/status", this::sendStatus);
        routes.post("/api/start", context -> command(context, Station::start));
        routes.post("/api/stop", context -> command(context, Station::stop));
        routes.post("/api/emergency-stop", context -> command(context, Station::stopInEmergency));
        routes.post("/api/clear", context -> command(context, Station::clear));
        routes.post("/api/formation", context -> command(context, station -> station.setFormation(formation(context))));
        routes.post("/api/formation/preview", context -> {
            Formation formation = formation(context);
            StationServer.send(context, desk.read(station -> station.preview(formation)));
        });
        routes.post(
                "/api/leader",
                context -> command(
                        context,
                        station -> station.lead(
                                Cue.lead(body(context).section("state").required("state"), fleet.rules())
                                        .state())));
        routes.post(
                "/api/note",
                context -> command(
                        context,
                        station -> station.note(
                                body(context).section("text").required("text").text())));
    }

    private Formation formation(Context context) {
        return Formation.read(body(context), fleet.rules(), null);
    }

    private static Value body(Context context) {
        return Value.parse("the request", context.body());
    }

    private void command(Context context, Consumer<Station> command) {
        // Read before the station is held, so that a slow caller cannot keep it from renewing leases.
        context.bodyAsBytes();
        desk.command(command);
        sendStatus(context);
    }

    private void sendStatus(Context context) {
        StationServer.send(context, desk.read(Station::status));
    }
}
