package dev.outpace.lab.experiment;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Hardware;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.LtRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.lab.results.Variant;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads and checks every point of an experiment, so that none can be refused halfway through. */
public final class Trials {
  private final MatrixOpener models;
  private final MatrixOpener traces;
  private final Consumer<String> notices;
  private final Map<Path, MatrixSource> opened = new HashMap<>();
  private final Map<String, Delays> parsed = new HashMap<>();
  private final Map<MatrixSource, Field> fields = new HashMap<>();

  public Trials(MatrixOpener models, MatrixOpener traces, Consumer<String> notices) {
    this.models = models;
    this.traces = traces;
    this.notices = notices;
  }

  /** The experiment must have a seed. */
  public List<Trial> of(Experiment experiment) throws IOException {
    List<Trial> trials = new ArrayList<>();
    for (Map<Parameter, String> point : experiment.points()) {
      trials.add(trial(new Values(point), experiment.faults()));
    }
    return trials;
  }

  private Trial trial(Values values, FaultPlan faults) throws IOException {
    long seed =
        values
            .read(Parameter.SEED, text -> Values.whole(text, Long.MIN_VALUE, Long.MAX_VALUE))
            .orElseThrow();
    MatrixSource w = matrix(values, seed);
    Field field = values.read(Parameter.FIELD, Field::parse).orElseThrow();
    Limits.checkModelSize(field.arithmetic(), w.rows(), w.cols());
    Setting setting = setting(values, w, field);
    // A trace with too few columns shows only when it is asked.
    var unused = setting.delayNanos(seed, 0);
    Load load = Load.of(values, faults);
    values.defaultTo(Parameter.TIMEOUT, (long) Math.max(10, setting.timeScale()) + "s");
    int processes = values.count(Parameter.USER_PROCESSES).orElseThrow();
    if (processes > setting.users()) {
      throw new BadInputException(
          "There are %d user processes for %d users; give at most one a user."
              .formatted(processes, setting.users()));
    }
    return new Trial(
        values.byKey(),
        setting,
        w,
        field,
        variants(values),
        design(values),
        values.is(Parameter.PACE, "paper", "off"),
        load,
        faults.schedule(seed, setting.edges(), load.length()),
        processes,
        values.count(Parameter.THREADS).orElse(0),
        values.positiveDuration(Parameter.TIMEOUT).orElseThrow(),
        values.duration(Parameter.WARM_UP).orElseThrow(),
        seed);
  }

  /** Also settles the rows, the columns and the field. */
  private MatrixSource matrix(Values values, long seed) throws IOException {
    Optional<Path> file = values.read(Parameter.MATRIX, Path::of);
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
      w = models.open(file.get());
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
      values.defaultTo(Parameter.FIELD, narrowestField(w).label());
    }
    return w;
  }

  private Field narrowestField(MatrixSource w) throws IOException {
    Field known = fields.get(w);
    if (known != null) {
      return known;
    }
    Field[] widest = {Field.GF2};
    w.read(
        (row, values) -> {
          Field field = Field.narrowest(values);
          widest[0] = field.compareTo(widest[0]) > 0 ? field : widest[0];
          return widest[0] != Field.REAL;
        });
    notices.accept(
        "Using the field %s, going by the values of W; --field chooses another."
            .formatted(widest[0].label()));
    fields.put(w, widest[0]);
    return widest[0];
  }

  private Setting setting(Values values, MatrixSource w, Field field) throws IOException {
    String spec = values.read(Parameter.DELAY, text -> text).orElseThrow();
    Delays delays = parsed.get(spec);
    if (delays == null) {
      delays = DelayText.parse(spec, traces);
      parsed.put(spec, delays);
    }
    Hardware paper = Hardware.PAPER;
    return new Setting(
        w.rows(),
        w.cols(),
        values
            .read(Parameter.EDGES, text -> (int) Values.whole(text, 1, Limits.EDGES))
            .orElseThrow(),
        values
            .read(Parameter.USERS, text -> (int) Values.whole(text, 1, Limits.BATCH_VECTORS))
            .orElseThrow(),
        List.of(values.number(Parameter.STORAGE).orElseThrow()),
        delays,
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
        List.of(),
        0);
  }

  private static DesignRequest design(Values values) {
    return new DesignRequest(
        Schemes.DEFAULT,
        values.number(Parameter.OUTER_RATE).orElse(null),
        values.number(Parameter.INNER_RATE).orElse(null),
        values.count(Parameter.MIN_PRODUCTS).orElse(null),
        values.count(Parameter.WAIT_FOR).orElse(null),
        values.read(Parameter.OVERHEAD, Rates::parse).orElse(null),
        values.count(Parameter.BLOCK_ROWS).orElse(null),
        values.duration(Parameter.HEDGE_AFTER).orElse(null),
        values.is(Parameter.OBJECTIVE, "p99", "mean") ? Objective.P99 : Objective.MEAN,
        0,
        new LtRequest(
            values.count(Parameter.SPIKE).orElse(null),
            values.number(Parameter.ZETA).orElse(null),
            values.number(Parameter.FAILURE_TARGET).orElse(null)));
  }

  private static List<Variant> variants(Values values) {
    List<Variant> variants = new ArrayList<>();
    for (String scheme :
        values.list(
            Parameter.SCHEME, text -> DesignRequest.of(text.toLowerCase(Locale.ROOT)).scheme())) {
      for (String site :
          values.list(Parameter.DECODE_AT, text -> Values.choice(text, List.of("edge", "user")))) {
        for (String stop :
            values.list(
                Parameter.STOP, text -> Values.choice(text, List.of("paper", "decodable")))) {
          variants.add(new Variant(scheme, site, stop));
        }
      }
    }
    return variants.stream().distinct().toList();
  }
}
