package dev.outpace.lab.experiment;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.link.Loading;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Hardware;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.numbers.Tolerance;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.Storage;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.lab.results.Variant;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads and checks every point of an experiment, so that none can be refused halfway through. */
public final class Trials {
  private static final int MOST_SEEDS = 100;

  private final ReadOptions models;
  private final DelayText delayText;
  private final Consumer<String> notices;
  private final Set<String> said = new HashSet<>();
  private final Map<Path, MatrixSource> opened = new HashMap<>();

  private final Map<MatrixSource, Field> fields = new HashMap<>();

  /** The options say how the files of W, and those of traces, are read. */
  public Trials(ReadOptions models, ReadOptions traces, Consumer<String> notices) {
    this.models = models;
    this.delayText = new DelayText(traces, notices);
    this.notices = notices;
  }

  /**
   * All points under their first seed, then all under their second. The experiment must have a
   * seed.
   */
  public List<Trial> of(Experiment experiment) throws IOException {
    record Run(int point, int repeat, long seed, Values values) {}
    List<Run> runs = new ArrayList<>();
    int number = 0;
    for (Map<Parameter, String> point : experiment.points()) {
      number++;
      Values given = new Values(point);
      long first =
          given
              .read(Parameter.SEED, text -> Values.whole(text, Long.MIN_VALUE, Long.MAX_VALUE))
              .orElseThrow();
      long seeds =
          given.read(Parameter.SEEDS, text -> Values.whole(text, 1, MOST_SEEDS)).orElseThrow();
      for (int repeat = 1; repeat <= seeds; repeat++) {
        long seed = first + repeat - 1;
        Values values =
            repeat == 1
                ? given
                : new Values(Experiment.merged(point, Map.of(Parameter.SEED, Long.toString(seed))));
        runs.add(new Run(number, repeat, seed, values));
      }
    }
    SchemeFamilies schemes = new SchemeFamilies(runs.stream().map(Run::values).toList(), notices);
    List<Trial> trials = new ArrayList<>();
    for (Run run : runs) {
      trials.add(
          trial(run.point(), run.repeat(), run.seed(), run.values(), schemes, experiment.faults()));
    }
    trials.sort(Comparator.comparingInt(Trial::repeat));
    return trials;
  }

  private Trial trial(
      int point, int repeat, long seed, Values values, SchemeFamilies schemes, FaultPlan faults)
      throws IOException {
    // Before storage gets its default, which a scheme file is not held to.
    Map<String, DesignRequest> designs = designs(values, schemes.at(values));
    values.defaultTo(Parameter.STORAGE, Setting.PAPER.storage());
    MatrixSource w = matrix(values, seed);
    Field field = values.read(Parameter.FIELD, Field::parse).orElseThrow();
    Quantization quantization = quantization(values, field, w.cols());
    Limits.checkModelSize(quantization, w.rows(), w.cols());
    Setting setting = setting(values, w, field).withRows(quantization.storedRows(w.rows()));
    boolean paced = values.is(Parameter.PACE, "paper", "off");
    values.defaultTo(Parameter.POLICY, Policies.usual(paced).name());
    if (values.is(Parameter.COSTS, "paper", "built") && !paced) {
      throw new BadInputException("pace: off needs this machine's costs; leave out costs: paper.");
    }
    Load load = Load.of(values, faults);
    values.defaultTo(Parameter.TIMEOUT, (long) Math.max(10, setting.timeScale()) + "s");
    int edgeProcesses =
        values
            .read(Parameter.EDGE_PROCESSES, text -> (int) Values.whole(text, 1, Limits.EDGES))
            .map(given -> Math.min(given, setting.edges()))
            .orElse(setting.edges());
    values.defaultTo(Parameter.WARM_UP, usualWarmUpSeconds(edgeProcesses) + "s");
    int processes = values.count(Parameter.USER_PROCESSES).orElseThrow();
    if (processes > setting.users()) {
      throw new BadInputException(
          "There are %d user processes for %d users; give at most one a user."
              .formatted(processes, setting.users()));
    }
    int coordinators =
        values
            .read(Parameter.COORDINATORS, text -> (int) Values.whole(text, 1, Limits.COORDINATORS))
            .orElse(1);
    return new Trial(
        point,
        repeat,
        values.byKey(),
        setting,
        w,
        quantization,
        variants(values, designs.keySet()),
        designs,
        paced,
        load,
        faults.schedule(seed, coordinators, setting.edges(), load.length()),
        coordinators,
        edgeProcesses,
        processes,
        values.yes(Parameter.GATEWAY),
        values.count(Parameter.THREADS).orElse(0),
        values.positiveDuration(Parameter.TIMEOUT).orElseThrow(),
        values.duration(Parameter.WARM_UP).orElseThrow(),
        seed);
  }

  /** Every process compiles the same code for itself, and those of one machine do so in turn. */
  private static int usualWarmUpSeconds(int edgeProcesses) {
    return Math.min(120, Math.max(18, 2 * edgeProcesses));
  }

  /** Also settles the rows, the columns and the field. */
  private MatrixSource matrix(Values values, long seed) throws IOException {
    Optional<Path> file = values.read(Parameter.MATRIX, Path::of);
    if (values.has(Parameter.TOLERANCE)) {
      values.defaultTo(Parameter.FIELD, Field.REAL.label());
    }
    if (file.isEmpty()) {
      values.defaultTo(Parameter.ROWS, Setting.PAPER.rows());
      values.defaultTo(Parameter.COLS, Setting.PAPER.cols());
      values.defaultTo(Parameter.FIELD, Field.GF2.label());
      return new RandomMatrix(
          values.count(Parameter.ROWS).orElseThrow(),
          values.count(Parameter.COLS).orElseThrow(),
          values.read(Parameter.FIELD, Field::parse).orElseThrow(),
          seed);
    }
    MatrixSource w = opened.get(file.get());
    if (w == null) {
      MatrixFile read = MatrixFiles.open(file.get(), models);
      read.notices().forEach(notices);
      w = read;
      opened.put(file.get(), w);
    }
    values.defaultTo(Parameter.ROWS, w.rows());
    values.defaultTo(Parameter.COLS, w.cols());
    if (values.count(Parameter.ROWS).orElseThrow() != w.rows()
        || values.count(Parameter.COLS).orElseThrow() != w.cols()) {
      throw new BadInputException(
          "%s is %d x %d, unlike the rows and cols given; leave those out."
              .formatted(file.get(), w.rows(), w.cols()));
    }
    if (!values.has(Parameter.FIELD)) {
      values.defaultTo(Parameter.FIELD, fieldOf(w).label());
    }
    return w;
  }

  /** Also records the default tolerance, so that results say what their answers were held to. */
  private Quantization quantization(Values values, Field field, int cols) {
    boolean asked = values.has(Parameter.TOLERANCE);
    if (field == Field.REAL) {
      values.defaultTo(Parameter.TOLERANCE, Tolerance.format(Tolerance.DEFAULT));
    }
    double tolerance = values.read(Parameter.TOLERANCE, Tolerance::parse).orElse(Tolerance.DEFAULT);
    Quantization quantization = Quantization.of(field, tolerance, cols);
    if (asked) {
      quantization.costNotice(cols).filter(said::add).ifPresent(notices);
    }
    return quantization;
  }

  private Field fieldOf(MatrixSource w) throws IOException {
    Field known = fields.get(w);
    if (known != null) {
      return known;
    }
    Field field = Loading.narrowestField(w, Field.GF2);
    notices.accept(
        "Using the field %s, going by the values of W; --field chooses another."
            .formatted(field.label()));
    fields.put(w, field);
    return field;
  }

  private Setting setting(Values values, MatrixSource w, Field field) throws IOException {
    String spec = values.read(Parameter.DELAY, text -> text).orElseThrow();
    Hardware paper = Hardware.PAPER;
    int edges =
        values
            .read(Parameter.EDGES, text -> (int) Values.whole(text, 1, Limits.EDGES))
            .orElseThrow();
    return new Setting(
        w.rows(),
        w.cols(),
        edges,
        values
            .read(Parameter.USERS, text -> (int) Values.whole(text, 1, Limits.BATCH_VECTORS))
            .orElseThrow(),
        values.read(Parameter.STORAGE, text -> storage(text, edges)).orElseThrow(),
        delayText.parse(spec, edges),
        new Hardware(
            values.number(Parameter.DOWNLINK_MBPS).map(n -> n * 1e6).orElse(paper.bitsPerSecond()),
            values.number(Parameter.CLOCK_GHZ).map(n -> n * 1e9).orElse(paper.clockHertz()),
            values.count(Parameter.EDGE_CORES).orElse(paper.edgeCores()),
            values.count(Parameter.USER_CORES).orElse(paper.userCores())),
        values
            .read(Parameter.FIELD_ORDER, text -> Values.whole(text, 2, 1L << 62))
            .orElse((long) field.arithmetic().order()),
        DecodeSite.EDGE,
        values.list(Parameter.SPEEDS, Values::positive),
        values.number(Parameter.TIME_SCALE).orElseThrow(),
        values.read(Parameter.LINK, text -> Link.parseAll(text, edges)).orElse(List.of()),
        0);
  }

  private static List<Double> storage(String text, int edges) {
    List<Double> limits = Storage.parse(text);
    if (limits.size() != 1 && limits.size() != edges) {
      throw new BadInputException(
          "there are %d limits for %d edge nodes; give one for all or one for each, or list them under 'sweep' to try each in turn."
              .formatted(limits.size(), edges));
    }
    return limits;
  }

  private static Map<String, DesignRequest> designs(Values values, Map<String, Scheme> schemes) {
    Objective objective =
        values.is(Parameter.OBJECTIVE, "p99", "mean") ? Objective.P99 : Objective.MEAN;

    Map<String, DesignRequest> designs = new LinkedHashMap<>();
    for (Map.Entry<String, Scheme> scheme : schemes.entrySet()) {
      DesignRequest request =
          DesignRequest.of(scheme.getValue())
              .withObjective(objective)
              .withStorageGiven(values.has(Parameter.STORAGE));
      for (Parameter parameter : Parameter.ofSchemes()) {
        Optional<String> text = values.read(parameter, given -> given);
        request = text.isEmpty() ? request : request.with(parameter.key(), text.get());
      }
      designs.put(scheme.getKey(), request);
    }
    return designs;
  }

  private static List<Variant> variants(Values values, Set<String> schemes) {
    List<Variant> variants = new ArrayList<>();
    for (String scheme : schemes) {
      for (String site :
          values.list(Parameter.DECODE_AT, text -> Values.choice(text, List.of("edge", "user")))) {
        for (String stop :
            values.list(
                Parameter.STOP, text -> Values.choice(text, List.of("paper", "decodable")))) {
          for (String policy :
              values.list(Parameter.POLICY, text -> Values.choice(text, Policies.names()))) {
            variants.add(new Variant(scheme, site, stop, policy));
          }
        }
      }
    }
    return variants.stream().distinct().toList();
  }
}
