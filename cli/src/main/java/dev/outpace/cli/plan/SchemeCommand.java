package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.SchemeParameter;
import dev.outpace.coding.plan.Schemes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code outpace scheme}. */
@Command(
    name = "scheme",
    description = "List the built-in schemes, or check one of your own. Needs no cluster.",
    subcommands = {SchemeCommand.Listing.class, SchemeCheckCommand.class})
public final class SchemeCommand {
  record ShownScheme(String name, String summary, List<ShownParameter> parameters) {
    static ShownScheme of(Scheme scheme) {
      return new ShownScheme(
          scheme.name(),
          scheme.summary(),
          scheme.parameters().stream().map(ShownParameter::of).toList());
    }
  }

  record ShownParameter(String name, String symbol, String range, String help) {
    static ShownParameter of(SchemeParameter<?> parameter) {
      return new ShownParameter(
          parameter.key(), parameter.symbol(), parameter.values().range(), parameter.help());
    }
  }

  @Command(name = "list", description = "Show the built-in schemes, with their parameters.")
  static final class Listing implements Callable<Integer> {
    @Option(names = "--json", description = "Print one JSON document.")
    boolean json;

    @Override
    public Integer call() {
      if (json) {
        Console.json(Map.of("schemes", Schemes.builtIn().stream().map(ShownScheme::of).toList()));
        return 0;
      }
      List<List<String>> schemes = new ArrayList<>();
      for (Scheme scheme : Schemes.builtIn()) {
        schemes.add(List.of(scheme.name(), scheme.summary()));
        List<String> flags = scheme.parameters().stream().map(SchemeParameter::flag).toList();
        if (!flags.isEmpty()) {
          schemes.add(List.of("", "  " + String.join(" ", flags)));
        }
      }
      schemes.add(List.of(Schemes.AUTO, Schemes.named(Schemes.AUTO).summary()));
      Console.table(schemes);
      Console.result("");
      Console.table(
          Schemes.parameters().stream().map(each -> List.of(each.flag(), each.help())).toList());
      return 0;
    }
  }
}
