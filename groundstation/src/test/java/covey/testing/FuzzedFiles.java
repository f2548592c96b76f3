package covey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import covey.compiler.ControllerCompiler;
import covey.fleet.CodeParameters;
import covey.fleet.ControllerSpec;
import covey.fleet.ExchangeKind;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.message.Json;
import covey.storage.SafeFiles;
import covey.trial.TrialReader;
import covey.truth.TakeFormats;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Damaged files of the kinds that a command takes whole. */
final class FuzzedFiles {
    private FuzzedFiles() {}

    private static final class Logged {
        static final Path FILE = LoggedRun.write(
                Needs.ROOT.resolve("groundstation/target/fuzz-" + UUID.randomUUID() + "/trial.db"),
                RandomFleet.parse(
                        "task: formation\nmodel: romi\nlandmarks: [{id: l, at: [0, 1]}]\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]"),
                0,
                9);
    }

    /** A refusal is a sentence, and a crash says "Covey failed". */
    private static void run(String name, byte[] content, String... command) throws IOException {
        Path folder = Files.createTempDirectory("fuzz");
        try {
            assertThat(Shell.covey(Stream.concat(
                                            Stream.of(command), Stream.of(Files.write(folder.resolve(name), content)))
                                    .toArray())
                            .err())
                    .doesNotContain("Covey failed");
        } finally {
            SafeFiles.delete(folder);
        }
    }

    static void export(Random random) throws IOException {
        List<Pose> poses = IntStream.range(0, 3)
                .mapToObj(frame -> Pose.at(Vector.of(0.01 * frame, 1)))
                .toList();
        String text = List.of(TakeFormats.values())
                .get(random.nextInt(TakeFormats.values().length))
                .write(Map.of("a", poses))
                .values()
                .iterator()
                .next();
        run("take.csv", Fuzz.damage(text, random).getBytes(StandardCharsets.UTF_8), "truth", "--inspect");
    }

    static void picture(Random random) throws IOException {
        BufferedImage image = new BufferedImage(
                40, 30, random.nextBoolean() ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_3BYTE_BGR);
        IntStream.range(0, 400).forEach(pixel -> image.setRGB(random.nextInt(40), random.nextInt(30), -1));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ImageIO.write(image, random.nextBoolean() ? "png" : "jpg", file);
        byte[] bytes = file.toByteArray();
        IntStream.range(0, 3)
                .forEach(count -> bytes[random.nextInt(Math.min(200, bytes.length))] = (byte) random.nextInt());
        run("picture", bytes, "detect");
    }

    static void controller(Random random) {
        ControllerCompiler.compiled(new ControllerSpec(
                "Flocking.java",
                CodeParameters.NONE,
                "",
                Fuzz.damage(TextFile.read(Needs.ROOT.resolve("examples/controllers/Flocking.java")), random),
                Map.of(),
                ExchangeKind.PAIR));
    }

    /** The user's code shares a process with Covey's end of the pipe, and here writes a damaged answer into it. */
    static void pythonAnswer(Random random) throws IOException {
        Needs.python();
        String method =
                List.of("__init__", "partner", "message", "update", "velocity").get(random.nextInt(5));
        String answer = Fuzz.damage(
                switch (method) {
                    case "__init__" -> "{\"update\": 3, \"velocity\": 4}";
                    case "partner" -> "{\"value\": \"b\"}";
                    default -> "{\"value\": [1, 2], \"records\": {\"a\": 1}, \"shared\": [3]}";
                },
                random);
        String source =
                """
                import base64, __main__
                class Rule:
                    def update(self, now): return now.own
                    def velocity(self, now): return [0, 0]
                    def %s(self, now=None): __main__.answers.write(base64.b64decode("%s") + b"\\n")
                Controller = Rule
                """.formatted(method, Base64.getEncoder().encodeToString(answer.getBytes(StandardCharsets.UTF_8)));
        Path code = Files.writeString(Files.createTempFile("fuzz", ".py"), source);
        try {
            String fleet =
                    "task: formation\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]\n%s: {source: '%s'}"
                            .formatted(method.equals("velocity") ? "controller" : "rule", code);
            run(
                    "fleet.yaml",
                    fleet.getBytes(StandardCharsets.UTF_8),
                    "sim",
                    "--seconds",
                    "0.5",
                    "--engine",
                    method.equals("velocity") || random.nextBoolean() ? "virtual" : "slots");
        } finally {
            Files.delete(code);
        }
    }

    static void inputs(Random random) throws IOException, SQLException {
        List<String> pieces = new ArrayList<>();
        try (TrialReader trial = new TrialReader(Logged.FILE)) {
            trial.eachInput(sensed -> pieces.add(Json.write(sensed.inputs())));
        }
        Path log = LoggedRun.changed(
                Logged.FILE,
                UUID.randomUUID() + ".db",
                "UPDATE inputs SET piece = '"
                        + Fuzz.damage(pieces.get(0), random).replaceAll("['\\x00]", "") + "' WHERE rowid = 1");
        try {
            assertThat(Shell.covey("score", log, "--json").err()).doesNotContain("Covey failed");
        } finally {
            Files.delete(log);
        }
    }
}
