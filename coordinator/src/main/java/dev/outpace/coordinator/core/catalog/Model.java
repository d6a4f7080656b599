package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Manifest;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One version of a model, with all that serving it takes, which does not include W. Immutable. */
public final class Model {
  /** A node may pause only where a check ends, and each check takes the memory of 48 rows. */
  private static final int LEAST_STEP_ROWS = 100;

  private static final int MOST_STEPS = 320;

  private final Design design;
  private final Arithmetic arithmetic;
  private final Decoder decoder;
  private final StoppingSet stoppingSet;
  private final int stepRows;
  private final Manifest manifest;
  private final Scaling scaling;
  private final int[] queueRows;
  private final int[] headRows;
  private final List<RowCheck> queueChecks = new ArrayList<>();
  private final RowCheck answerCheck;
  private final long residentBytes;
  private final int maxVectors;
  private final long cheapPlanNanos;
  private final Footprint onCoordinator;
  private final List<Footprint> onNodes;
  private final Footprint decodingOnCoordinator;
  private final Footprint decodingOnNode;

  /**
   * Encodes W once, to work out the secret checks. This is slow, so keep it off the loop.
   *
   * @throws Refusal if the heap has no room for that
   */
  public Model(Manifest manifest, Matrix w, RandomGenerator secret) {
    this.manifest = manifest;
    scaling = Scalings.unpack(manifest);
    design = Designs.unpack(manifest.getSpec().getDesign());
    arithmetic = w.arithmetic();
    decoder = new Decoder(design, arithmetic);
    stoppingSet = StoppingSet.of(design);
    CodeSpec code = design.code();
    int symbolRows = code.symbolRows();
    int step = Math.max(LEAST_STEP_ROWS, design.longestQueueRows() / MOST_STEPS);
    stepRows = (step + symbolRows - 1) / symbolRows * symbolRows;
    queueRows = nodes().map(design::queueRows).toArray();
    headRows = nodes().map(node -> design.schedule().headSymbols(node) * symbolRows).toArray();
    cheapPlanNanos = code.effort(arithmetic, code.cheapFrom(), 1).planNanos();

    int cols = scaling.cols();
    long productBytes = nodes().mapToLong(node -> arithmetic.byteSize(1, queueRows[node])).sum();
    long fitting = Limits.BATCH_BYTES / Math.max(arithmetic.byteSize(1, cols), productBytes);
    maxVectors = (int) Math.max(1, Math.min(Limits.BATCH_VECTORS, fitting));
    onCoordinator = Footprint.ofCoordinator(design, arithmetic, cols);
    onNodes = nodes().mapToObj(node -> Footprint.of(v -> jobBytes(node, v))).toList();
    int usual = Math.min(code.symbols(), design.stop().expectedSymbols(design.schedule()));
    decodingOnCoordinator = onCoordinator.plus(v -> code.effort(arithmetic, usual, v).bytes());
    decodingOnNode =
        Collections.max(onNodes, Comparator.comparingLong(job -> job.bytes(1)))
            .plus(v -> NodeMemory.decodingBytes(design, arithmetic, usual, v));

    long checkBytes =
        RowCheck.bytes(arithmetic, w.rows(), cols, 1) + nodes().mapToLong(this::checkBytes).sum();
    // A code or an assignment that is given as data is held as a message, and parsed.
    residentBytes = checkBytes + code.tableBytes() + 4L * manifest.getSerializedSize();
    long neededBytes = checkBytes + code.tableBytes() + encodingBytes();
    if (!Heap.hasRoomToWork(neededBytes)) {
      throw new Refusal(
          Status.Code.RESOURCE_EXHAUSTED,
          "The heap has no room for the %d MiB that the code and the result check of '%s' take; drop a model, or raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS."
              .formatted((neededBytes >> 20) + 1, name()));
    }
    answerCheck = new RowCheck(arithmetic, w.rows(), secret);
    answerCheck.add(w);
    for (int node = 0; node < design.edges(); node++) {
      queueChecks.add(check(w, node, secret));
    }
  }

  private IntStream nodes() {
    return IntStream.range(0, design.edges());
  }

  /** A step of coded rows, and the symbols that it is cut from. */
  private long encodingBytes() {
    int queue = design.longestQueueRows();
    int encoded = design.code().encodesAllAtOnce() ? queue : design.code().symbolRows();
    return arithmetic.byteSize(Math.min(queue, stepRows) + (long) encoded, scaling.cols());
  }

  private long jobBytes(int node, int vectors) {
    return NodeMemory.jobBytes(arithmetic, scaling.cols(), queueRows[node], stepRows, vectors);
  }

  private RowCheck check(Matrix w, int node, RandomGenerator secret) {
    QueueEncoder queue = queue(w, node);
    RowCheck check = new RowCheck(arithmetic, queueRows[node], secret);
    for (int row = 0; row < queueRows[node]; row = nextPause(node, row)) {
      check.add(queue.next(nextPause(node, row) - row));
    }
    return check;
  }

  private long checkBytes(int node) {
    int pauses = 0;
    for (int row = 0; row < queueRows[node]; row = nextPause(node, row)) {
      pauses++;
    }
    return RowCheck.bytes(arithmetic, queueRows[node], scaling.cols(), pauses);
  }

  /** The first place after this row at which a chunk of the node's products may end. */
  private int nextPause(int node, int row) {
    int limit = row < headRows[node] ? headRows[node] : queueRows[node];
    return Math.min((row / stepRows + 1) * stepRows, limit);
  }

  /** The coded rows that a node stores. */
  public int queueRows(int node) {
    return queueRows[node];
  }

  /** The rows that a node starts on: all, unless the tail is a hedge. */
  public int headRows(int node) {
    return headRows[node];
  }

  /** The shard of one node, made as it is read. */
  public QueueEncoder queue(Matrix w, int node) {
    return new QueueEncoder(design, decoder.code(), w, node);
  }

  public Manifest manifest() {
    return manifest;
  }

  public String name() {
    return manifest.getSpec().getName();
  }

  public long version() {
    return manifest.getSpec().getVersion();
  }

  public Design design() {
    return design;
  }

  public Scaling scaling() {
    return scaling;
  }

  public Arithmetic arithmetic() {
    return arithmetic;
  }

  public Decoder decoder() {
    return decoder;
  }

  public StoppingSet stoppingSet() {
    return stoppingSet;
  }

  /** Products travel in multiples of this many rows, which are whole symbols. */
  public int stepRows() {
    return stepRows;
  }

  /** Checks the products of a head of this node's queue. */
  public RowCheck queueCheck(int node) {
    return queueChecks.get(node);
  }

  public RowCheck answerCheck() {
    return answerCheck;
  }

  /** The rough time of planning a decoding from as many symbols as make it cheap. */
  public long cheapPlanNanos() {
    return cheapPlanNanos;
  }

  /** The widest batch whose vectors and products fit in a message, however much memory there is. */
  public int maxVectors() {
    return maxVectors;
  }

  public Footprint onCoordinator() {
    return onCoordinator;
  }

  /** What a batch takes on a node that multiplies it. */
  public Footprint onNode(int node) {
    return onNodes.get(node);
  }

  /** What a batch takes on the coordinator if it decodes there, from the usual symbols. */
  public Footprint decodingOnCoordinator() {
    return decodingOnCoordinator;
  }

  /** What a batch takes on a node that also decodes it, from the usual symbols. */
  public Footprint decodingOnNode() {
    return decodingOnNode;
  }

  /** What the model holds of the coordinator's heap while it is served. */
  long residentBytes() {
    return residentBytes;
  }

  /** The size of W. */
  long sourceBytes() {
    return arithmetic.byteSize(design.rows(), scaling.cols());
  }
}
