package dev.sengi.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.tools.archive.ArchiveCommand;
import dev.sengi.tools.archive.PromoteCommand;
import dev.sengi.tools.archive.RestoreCommand;
import dev.sengi.tools.cli.Arguments;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FailureReport;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.inspect.InfoCommand;
import dev.sengi.tools.inspect.PageCommand;
import dev.sengi.tools.inspect.VerifyCommand;
import dev.sengi.tools.inspect.WalCommand;
import dev.sengi.tools.report.ReportCommand;
import dev.sengi.tools.salvage.SalvageCommand;
import dev.sengi.tools.serve.ServeCommand;
import dev.sengi.tools.shell.SqlCommand;
import dev.sengi.tools.torture.TortureCommand;
import dev.sengi.tools.transfer.BackupCommand;
import dev.sengi.tools.transfer.DumpCommand;
import dev.sengi.tools.transfer.ExportCommand;
import dev.sengi.tools.transfer.ImportCommand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sengi} command: parses the arguments, runs a {@link Subcommand}, and turns any failure into one line. */
@Command(
        name = "sengi",
        description = "Works with Sengi databases. A database is a directory.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "%nExit status: 0 done, 1 a fault in the data or the database, 2 a wrong call.",
            "%nExample:%n  sengi import shop.db customers customers.csv --unique email"
        })
public final class Main {
    private static final Class<?>[] SUBCOMMANDS = {
        // In the order that the help lists them.
        SqlCommand.class,
        ServeCommand.class,
        ImportCommand.class,
        ExportCommand.class,
        DumpCommand.class,
        BackupCommand.class,
        RestoreCommand.class,
        ArchiveCommand.class,
        PromoteCommand.class,
        InfoCommand.class,
        PageCommand.class,
        WalCommand.class,
        VerifyCommand.class,
        ReportCommand.class,
        SalvageCommand.class,
        TortureCommand.class,
        HelpCommand.class,
    };

    @Option(
            names = {"-V", "--version"},
            description = "Show the version.")
    boolean version;

    private Main() {}

    /** Runs on the process's own streams, and ends it. */
    public static void main(String[] arguments) {
        Console console = Console.system();
        try {
            System.exit(run(console, Arguments.repaired(arguments)));
        } catch (UsageException e) {
            System.exit(FailureReport.report(e, console));
        }
    }

    /** Runs one command and returns its {@link ExitStatus}. */
    public static int run(Console console, String... arguments) {
        try {
            int status = new Main().dispatch(console, arguments);
            console.flush();
            return status;
        } catch (IOException | RuntimeException | VirtualMachineError e) {
            return FailureReport.report(e, console);
        }
    }

    private int dispatch(Console console, String[] arguments) throws IOException {
        CommandLine commandLine = new CommandLine(this);
        for (Class<?> subcommand : SUBCOMMANDS) commandLine.addSubcommand(subcommand);
        addHelpOption(commandLine);
        commandLine
                .registerConverter(Path.class, Arguments::path)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setOut(console.out())
                .setErr(console.err());
        ParseResult parsed;
        try {
            parsed = commandLine.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) return ExitStatus.DONE;
        } catch (ParameterException e) {
            throw wrongCall(e);
        }
        if (version) {
            console.out().println("sengi " + version());
            return ExitStatus.DONE;
        }
        if (!parsed.hasSubcommand()) {
            commandLine.usage(console.err(), commandLine.getColorScheme());
            return ExitStatus.WRONG_CALL;
        }
        return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(console);
    }

    private static void addHelpOption(CommandLine command) {
        if (command.getCommandSpec().findOption("--help") == null) {
            command.getCommandSpec()
                    .addOption(OptionSpec.builder("-h", "--help")
                            .usageHelp(true)
                            .description("Show this help.")
                            .build());
        }
        command.getSubcommands().values().forEach(Main::addHelpOption);
    }

    private static UsageException wrongCall(ParameterException e) {
        CommandLine command = e.getCommandLine();
        if (command.getParent() == null
                && e instanceof UnmatchedArgumentException unmatched
                && !unmatched.isUnknownOption()
                && !unmatched.getUnmatched().isEmpty()) {
            return UsageException.noSuch(
                    "command",
                    unmatched.getUnmatched().get(0),
                    command.getSubcommands().keySet());
        }
        return new UsageException("%s See `%s --help`."
                .formatted(
                        Text.sentence(e.getMessage()), command.getCommandSpec().qualifiedName()));
    }

    private static String version() throws IOException {
        try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        }
    }
}
