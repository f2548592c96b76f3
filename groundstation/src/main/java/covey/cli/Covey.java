package covey.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import covey.input.BadInputException;
import covey.input.Numbers;
import covey.message.Release;
import covey.station.RefusedException;
import covey.usercode.PythonProcess;
import covey.world.Mujoco;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Exit status: 0 success, 1 a negative verdict or a failed run, 2 bad input or usage. */
@Command(
        name = "covey",
        description = "Gossip localization and formation control for fleets of small robots.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Covey.Version.class)
public final class Covey {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            SimCommand.class,
            SweepCommand.class,
            ReplayCommand.class,
            CheckCommand.class,
            TuneCommand.class,
            FolderCommands.Init.class,
            StubsCommand.class,
            FolderCommands.Tags.class,
            FlashCommand.class,
            PackageCommand.class,
            UpdateCommand.class,
            CalibrateCommand.class,
            DetectCommand.class,
            FolderCommands.Revoke.class,
            StationCommand.class,
            RehearseCommand.class,
            RemoteCommands.TestWiring.class,
            RemoteCommands.ShowStatus.class,
            FormationCommand.class,
            RemoteCommands.GoTo.class,
            RemoteCommands.Locate.class,
            RemoteCommands.Start.class,
            RemoteCommands.Home.class,
            RemoteCommands.Stop.class,
            RemoteCommands.Clear.class,
            RemoteCommands.Shutdown.class,
            RemoteCommands.SetParameters.class,
            RemoteCommands.Leader.class,
            RemoteCommands.Note.class,
            RemoteCommands.BeginTrial.class,
            LogsCommand.class,
            ReferenceCommands.ScoreTrial.class,
            ReferenceCommands.FitSensors.class,
            LogCommands.WriteReport.class,
            LogCommands.Export.class,
            TruthCommand.class,
            Covey.Completion.class,
            CommandLine.HelpCommand.class);

    public static void main(String[] arguments) {
        Interruption.exitWith(
                () -> run(new PrintWriter(System.out, true, UTF_8), TerminalWriter.standardError(), arguments));
    }

    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        Locale.setDefault(Locale.ROOT);
        int status = parserFor(arguments)
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Double.class, Covey::number)
                .registerConverter(double.class, Covey::number)
                .setParameterExceptionHandler((e, unused) -> {
                    err.println(e.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
                    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((e, command, parsed) -> explain(e, err))
                .setExecutionStrategy(Covey::execute)
                .execute(arguments);
        // This flushes it too.
        if (out.checkError()) {
            err.println("The output could not be written. Check the free space, and whatever reads the output.");
            status = Math.max(status, FAILED);
        }
        err.flush();
        return status;
    }

    /** Building all the commands takes longer than most of them run, so only help, completion and a misspelt name get them all. */
    public static CommandLine parserFor(String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> command != Completion.class
                        && command != CommandLine.HelpCommand.class
                        && arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine parser = new CommandLine(new Covey());
        (named.isEmpty() ? COMMANDS : named).forEach(parser::addSubcommand);
        return parser;
    }

    private static int execute(CommandLine.ParseResult parsed) {
        try {
            return new CommandLine.RunLast().execute(parsed);
        } catch (OutOfMemoryError e) {
            parsed.commandSpec()
                    .commandLine()
                    .getErr()
                    .println(
                            "Covey ran out of memory. Give it more, as with COVEY_JAVA_OPTS=-Xmx4g, or use a smaller file.");
            return FAILED;
        }
    }

    private static Double number(String text) {
        Double number = Numbers.parse(text);
        if (number == null) {
            throw new CommandLine.TypeConversionException(
                    "'" + text + "' is not a number. Write it like 0.25, 1e-3 or 1/3.");
        }
        return number;
    }

    private static int explain(Exception e, PrintWriter err) {
        if (e instanceof BadInputException
                || e instanceof RefusedException
                || e instanceof Mujoco.Failure
                || e instanceof PythonProcess.Killed) {
            err.println(e.getMessage());
            return e instanceof BadInputException ? BAD_INPUT : FAILED;
        }
        err.println("Covey failed: " + e + ". Run it again with COVEY_DEBUG=1 set, and report what that prints.");
        if (System.getenv("COVEY_DEBUG") != null) {
            e.printStackTrace(err);
        }
        return FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Covey " + Release.VERSION};
        }
    }

    @Command(
            name = "completion",
            description = "Print the completion script for bash and zsh: source <(covey completion)")
    static final class Completion implements Runnable {
        @CommandLine.Spec
        private CommandLine.Model.@Nullable CommandSpec spec;

        @Override
        public void run() {
            CommandLine root = requireNonNull(spec).root().commandLine();
            root.getOut().print(picocli.AutoComplete.bash("covey", root));
        }
    }
}
