package covey.world;

import boofcv.struct.image.GrayU8;
import com.fasterxml.jackson.databind.JsonNode;
import covey.camera.TagReader;
import covey.fleet.HardwareConfig;
import covey.geometry.Sighting;
import java.util.List;
import java.util.Map;

/** A robot's camera in MuJoCo: a rendered picture, through a lens that is not quite as told, into the real tag reader. */
record RenderedCamera(HardwareConfig.Camera spec, TagReader reader, CameraOptics optics) {
    List<Sighting> read(MujocoProcess child, int robot) {
        MujocoProcess.Answer answer = child.ask("picture", Map.of("robot", robot, "pinhole", optics.pinhole()));
        if (answer.bytes().length == 0) {
            return List.of();
        }
        JsonNode window = answer.json().get("window");
        GrayU8 rendered = new GrayU8();
        rendered.width = window.get(2).asInt();
        rendered.height = window.get(3).asInt();
        rendered.stride = rendered.width;
        rendered.data = answer.bytes();
        GrayU8 frame = optics.expose(
                rendered,
                window.get(0).asInt(),
                window.get(1).asInt(),
                answer.json().get("turn_rate").asDouble());
        // The caller times the frame.
        return reader.read(frame).stream()
                .map(sighting -> sighting.olderBy(-sighting.ageSeconds()))
                .toList();
    }
}
