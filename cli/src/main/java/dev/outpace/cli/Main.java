package dev.outpace.cli;

import dev.outpace.cli.bench.BenchCommand;
import dev.outpace.cli.bench.DemoCommand;
import dev.outpace.cli.bench.ReportCommand;
import dev.outpace.cli.cluster.ClusterCommand;
import dev.outpace.cli.cluster.FaultCommand;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.Converters;
import dev.outpace.cli.model.InferCommand;
import dev.outpace.cli.model.InspectCommand;
import dev.outpace.cli.model.ModelCommand;
import dev.outpace.cli.model.RunCommand;
import dev.outpace.cli.plan.CalibrateCommand;
import dev.outpace.cli.plan.PlanCommand;
import dev.outpace.cli.plan.SchemeCommand;
import dev.outpace.cli.plan.SimulateCommand;
import dev.outpace.cli.roles.CoordinatorCommand;
import dev.outpace.cli.roles.EdgeCommand;
import dev.outpace.cli.roles.UserCommand;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code outpace} command: parses arguments, and turns failures into exit codes. */
@Command(
    name = "outpace",
    description = "Straggler-proof y = W x on a cluster of edge nodes.",
    mixinStandardHelpOptions = true,
    versionProvider = VersionProvider.class,
    scope = ScopeType.INHERIT)
public final class Main {
  private static final Class<?>[] COMMANDS = {
    RunCommand.class,
    ModelCommand.class,
    InferCommand.class,
    DemoCommand.class,
    BenchCommand.class,
    ReportCommand.class,
    InspectCommand.class,
    CoordinatorCommand.class,
    EdgeCommand.class,
    UserCommand.class,
    ClusterCommand.class,
    FaultCommand.class,
    SchemeCommand.class,
    SimulateCommand.class,
    PlanCommand.class,
    CalibrateCommand.class,
    CompletionCommand.class,
    CommandLine.HelpCommand.class,
  };

  @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show stack traces.")
  boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    // Reading every command's flags would double the start-up time, so only the named one is read.
    List<Class<?>> named =
        Arrays.stream(COMMANDS)
            .filter(type -> args.length > 0 && standsAlone(type, args[0]))
            .toList();
    System.exit((named.isEmpty() ? commandLine() : commandLine(named)).execute(args));
  }

  private static boolean standsAlone(Class<?> type, String word) {
    return type != CommandLine.HelpCommand.class
        && word.equals(Objects.requireNonNull(type.getAnnotation(Command.class)).name());
  }

  public static CommandLine commandLine() {
    return commandLine(List.of(COMMANDS));
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    Main main = new Main();
    CommandLine root = new CommandLine(main);
    commands.forEach(root::addSubcommand);
    return root.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .registerConverter(Duration.class, Converters.of(Durations::parse))
        .registerConverter(Address.class, Converters.of(Address::parse))
        .setDefaultValueProvider(Main::fromEnvironment)
        .setParameterExceptionHandler((error, args) -> badUsage(error))
        .setExecutionExceptionHandler((error, command, parsed) -> main.failed(error));
  }

  /** {@code --some-flag} falls back on the variable {@code OUTPACE_SOME_FLAG}. */
  private static @Nullable String fromEnvironment(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String name = option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    return System.getenv("OUTPACE_" + name);
  }

  private static int badUsage(ParameterException error) {
    CommandLine command = error.getCommandLine();
    String cause = String.valueOf(error.getMessage()).replaceFirst("\\.$", "");
    Console.error(cause + "; see '" + command.getCommandSpec().qualifiedName() + " --help'.");
    CommandLine.UnmatchedArgumentException.printSuggestions(error, command.getErr());
    return 2;
  }

  private int failed(Exception error) {
    Throwable shown = error;
    if (error instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      shown = unchecked.getCause();
    }
    Console.error(
        shown instanceof IOException io
            ? IoErrors.describe(io)
            : shown.getMessage() != null ? shown.getMessage() : shown.toString());
    if (verbose) {
      error.printStackTrace(new PrintWriter(System.err, true, StandardCharsets.UTF_8));
    }
    boolean usersMistake =
        error instanceof BadInputException
            || (error instanceof OutpaceException refused
                && (refused.reason() == Reason.BAD_INPUT || refused.reason() == Reason.NOT_FOUND));
    return usersMistake ? 2 : 1;
  }
}
