package covey.compiler;

import covey.control.Controller;
import covey.control.GossipRule;
import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.input.BadInputException;
import covey.message.Release;
import covey.usercode.UserCode;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Makes a user's file ready for robots. Java is compiled in memory, which runs none of it. Python is loaded, which runs its top level. */
public final class ControllerCompiler {
    private static final int MOST_ERRORS = 10;
    private static final int MOST_CLASSES = 50;
    private static final int MOST_KEPT = 16;
    private static final Map<String, Map<String, byte[]>> COMPILED = new ConcurrentHashMap<>();

    private static final Map<String, Map<String, String>> LOADED = new ConcurrentHashMap<>();

    private ControllerCompiler() {}

    /** The same fleet with the classes of its controller and its rule, where it has them. */
    public static Fleet compiled(Fleet fleet) {
        ControllerSpec controller = fleet.controller();
        ControllerSpec rule = fleet.rule();
        Fleet driven =
                controller == null || isCompiled(controller) ? fleet : fleet.withController(compiled(controller));
        return rule == null || isCompiled(rule) ? driven : driven.withRule(compiledRule(rule));
    }

    private static boolean isCompiled(ControllerSpec spec) {
        return spec.text() != null && !spec.classes().isEmpty();
    }

    public static ControllerSpec compiled(ControllerSpec spec) {
        return compiled(spec, Controller.class);
    }

    public static ControllerSpec compiledRule(ControllerSpec spec) {
        return compiled(spec, GossipRule.class);
    }

    private static ControllerSpec compiled(ControllerSpec spec, Class<?> type) {
        if (spec.text() == null) {
            throw new BadInputException(
                    "This is a robot's copy of a fleet file, whose code has no source. Use the fleet's own file, with "
                            + spec.source() + " beside it.");
        }
        if (spec.isPython()) {
            String className = type == Controller.class ? "Controller" : "Rule";
            return spec.withClasses(LOADED.computeIfAbsent(
                    className + spec.text(),
                    unused -> UserCode.loaded(spec, className).classes()));
        }
        Map<String, byte[]> classes = compiledOnce(spec.source(), spec.text());
        List<String> controllers = classes.keySet().stream()
                .filter(name -> ControllerClass.canServeAs(type, name, classes))
                .toList();
        String named = spec.source().replaceAll(".*[/\\\\]|\\.java$", "");
        List<String> chosen = controllers.size() > 1
                ? controllers.stream()
                        .filter(name -> name.replaceFirst(".*\\.", "").equals(named))
                        .toList()
                : controllers;
        if (chosen.size() != 1) {
            throw new BadInputException(
                    spec.source(),
                    1,
                    controllers.isEmpty()
                            ? "no class here implements " + type.getName()
                                    + " and has a constructor without arguments. Write 'public class " + named
                                    + " implements " + type.getSimpleName() + "'."
                            : "several classes implement " + type.getSimpleName() + ". Name the one to run " + named
                                    + ".");
        }
        Map<String, String> encoded = new LinkedHashMap<>(Map.of(chosen.get(0), ""));
        classes.forEach((name, bytes) -> {
            byte[] counted = ControllerClass.withHooks(bytes);
            if (counted.length > ControllerSpec.MOST_CLASS_BYTES || classes.size() > MOST_CLASSES) {
                throw new BadInputException(
                        spec.source(),
                        1,
                        "it is too large to send to robots. Keep to " + MOST_CLASSES + " classes of 72 KiB each.");
            }
            encoded.put(name, Base64.getEncoder().encodeToString(counted));
        });
        return spec.withClasses(encoded);
    }

    /** A sweep reads one source for each of its combinations. */
    private static Map<String, byte[]> compiledOnce(String source, String text) {
        if (COMPILED.size() > MOST_KEPT) {
            COMPILED.clear();
        }
        return COMPILED.computeIfAbsent(text, unused -> compile(source, text));
    }

    private static Map<String, byte[]> compile(String source, String text) {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new BadInputException(source
                    + " needs compiling, and this Java has no compiler. Run Covey with a JDK, version 17 or later.");
        }
        Map<String, ByteArrayOutputStream> outputs = new TreeMap<>();
        DiagnosticCollector<JavaFileObject> findings = new DiagnosticCollector<>();
        String classPath = Stream.of(Controller.class, Nullable.class, DMatrixRMaj.class, CommonOps_DDRM.class)
                .map(type -> Release.locationOf(type).toString())
                .collect(Collectors.joining(File.pathSeparator));
        try (JavaFileManager files =
                inMemory(compiler.getStandardFileManager(findings, Locale.ROOT, StandardCharsets.UTF_8), outputs)) {
            List<String> options =
                    List.of("--release", "17", "-g", "-proc:none", "-implicit:none", "-classpath", classPath);
            if (!compiler.getTask(new StringWriter(), files, findings, options, null, List.of(sourceFile(text)))
                    .call()) {
                throw new BadInputException(describe(source, text, findings.getDiagnostics()));
            }
        } catch (IOException | IllegalStateException e) {
            throw new BadInputException(source, 1, "the compiler gave up on it. Make it simpler.");
        }
        Map<String, byte[]> classes = new TreeMap<>();
        outputs.forEach((name, bytes) -> classes.put(name, bytes.toByteArray()));
        return classes;
    }

    private static String describe(String source, String text, List<Diagnostic<? extends JavaFileObject>> findings) {
        List<String> lines = text.lines().toList();
        return findings.stream()
                        .filter(finding -> finding.getKind() == Diagnostic.Kind.ERROR)
                        .limit(MOST_ERRORS)
                        .map(finding -> {
                            int line = (int) Math.max(1, finding.getLineNumber());
                            return source + ", line " + line + ": " + finding.getMessage(Locale.ROOT) + "\n"
                                    + (line > lines.size()
                                            ? ""
                                            : "    " + lines.get(line - 1).strip() + "\n");
                        })
                        .collect(Collectors.joining())
                + source + " does not compile.";
    }

    private static JavaFileObject sourceFile(String text) {
        return new SimpleJavaFileObject(URI.create("memory:///Controller.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return text;
            }

            /** The class need not be named after its file. */
            @Override
            public boolean isNameCompatible(String simpleName, Kind kind) {
                return !simpleName.endsWith("-info");
            }
        };
    }

    private static JavaFileManager inMemory(JavaFileManager standard, Map<String, ByteArrayOutputStream> outputs) {
        return new ForwardingJavaFileManager<>(standard) {
            @Override
            public JavaFileObject getJavaFileForOutput(
                    JavaFileManager.Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
                return new SimpleJavaFileObject(URI.create("memory:///" + outputs.size() + ".class"), kind) {
                    @Override
                    public OutputStream openOutputStream() {
                        return outputs.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
                    }
                };
            }
        };
    }
}
