package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.RateConverter;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.RankTrials.Losses;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.plan.SchemeCheck;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code outpace scheme check}. */
@Command(
    name = "check",
    description =
        "Tell a scheme file's rank, what each node stores, which losses it survives and the overhead it needs.",
    sortOptions = false)
final class SchemeCheckCommand implements Callable<Integer> {
  private static final int FATAL_SHOWN = 3;

  @Parameters(paramLabel = "FILE", description = "A scheme in YAML.")
  Path file = Path.of("");

  @Option(
      names = "--edges",
      paramLabel = "N",
      description = "The edge nodes, e (default: the assignment's columns, or else 5).")
  @Nullable Integer edges;

  @Option(
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "The field of the model (default: gf2 for a generator of 0 and 1, else int).")
  @Nullable Field field;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "The rows of W, k (default: one for each column of the generator).")
  @Nullable Integer rows;

  @Option(
      names = "--storage",
      paramLabel = "SHARE",
      split = ",",
      converter = RateConverter.class,
      description = "A limit to check, mu: one for all nodes, or one for each (default: none).")
  @Nullable List<Double> storage;

  @Option(
      names = "--private",
      paramLabel = "Z",
      description =
          "Count a block only where Z + 1 nodes have it, as a private model does (default: 0).")
  String privacy = "0";

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  @Override
  public Integer call() {
    FileScheme scheme = SchemeFiles.read(file, Console::notice);
    Field chosen =
        Objects.requireNonNullElse(field, scheme.generator().binary() ? Field.GF2 : Field.INT);
    Setting setting =
        Setting.PAPER
            .withRows(Objects.requireNonNullElse(rows, scheme.generator().columns()))
            .withEdges(
                Objects.requireNonNullElse(edges, scheme.edges().orElse(Setting.PAPER.edges())))
            .withStorage(Objects.requireNonNullElse(storage, Setting.PAPER.storageLimits()));
    int z = DesignRequest.of(scheme).with("private", privacy).privacy();
    SchemeCheck check = SchemeCheck.of(scheme, setting, chosen, storage != null, z);
    check.notices().forEach(Console::notice);
    if (json) {
      Console.json(check);
    } else {
      printCode(check);
      printLosses(check);
      printOverhead(check.overhead());
    }
    return 0;
  }

  private void printCode(SchemeCheck check) {
    Console.result(
        "%s makes %s from %s of W. Its rank over %s is %s, which is full.%n"
            .formatted(
                check.name(),
                StudyReport.counted(check.codedBlocks(), "coded block"),
                StudyReport.counted(check.sourceBlocks(), "block"),
                check.field(),
                check.rank()));
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("node", "blocks", "share of W", rows == null ? "" : "rows"));
    for (SchemeCheck.Node node : check.nodes()) {
      table.add(
          List.of(
              "" + node.node(),
              "" + node.blocks(),
              Rates.decimal(node.storage()),
              rows == null ? "" : "" + node.rows()));
    }
    Console.table(table);
    Console.result("");
  }

  private static void printLosses(SchemeCheck check) {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("nodes lost", "sets survived", "fatal sets"));
    for (Losses losses : check.losses()) {
      String fatal =
          losses.fatal().stream()
              .limit(losses.lost() > 5 ? 1 : FATAL_SHOWN)
              .map(set -> set.stream().map(String::valueOf).collect(Collectors.joining("+")))
              .collect(Collectors.joining(", "));
      boolean more = losses.tried() - losses.survived() > (losses.lost() > 5 ? 1 : FATAL_SHOWN);
      table.add(
          List.of(
              "" + losses.lost(),
              losses.survived() + " of " + losses.tried() + (losses.exhaustive() ? "" : " sampled"),
              fatal + (more ? ", ..." : "")));
    }
    Console.table(table);
    Console.result(
        check.toleratedFailures() == 0
            ? "%nIt does not survive the loss of every single node.".formatted()
            : "%nIt survives the loss of any %s of %s nodes%s."
                .formatted(
                    check.toleratedFailures(),
                    check.edges(),
                    check.proven() ? "" : ", as far as the samples show"));
  }

  private static void printOverhead(SchemeCheck.Overhead overhead) {
    Console.result(
        String.format(
            Locale.ROOT,
            "Blocks in random order decode at an overhead of %.2f (%.1f%%) on average, and of %d at"
                + " worst in %d orders.",
            overhead.meanBlocks(),
            100 * overhead.meanShare(),
            overhead.maxBlocks(),
            overhead.orders()));
  }
}
