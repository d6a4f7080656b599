package dev.outpace.coordinator.core.catalog;

import dev.outpace.coding.check.Checkpoints;
import dev.outpace.coding.check.RowCheck;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coding.privacy.Sharing;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Manifest;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;

/** One version of a model, with all that serving it takes, which does not include W. Immutable. */
public final class Model {
  /** Makes a model's checks, or finds them. */
  public interface CheckSource {
    /**
     * Throws a {@link Refusal} if the heap has no room.
     *
     * @param neededBytes the heap that the checks, the code's tables and encoding take
     */
    Checks checks(Design design, Decoder decoder, Checkpoints checkpoints, long neededBytes);
  }

  /** A strip is held as it was read, as a matrix and as it is sent. */
  private static final int COPIES_OF_A_STRIP = 3;

  /** About the most that a code takes to encode a W that is not in the heap. */
  private static final long ENCODER_BYTES = 16 << 20;

  private final Design design;
  private final Arithmetic arithmetic;
  private final Decoder decoder;
  private final StoppingSet stoppingSet;
  private final Checkpoints checkpoints;
  private final Manifest manifest;
  private final Scaling scaling;
  private final Checks checks;
  private final long residentBytes;
  private final int maxVectors;

  private final Footprint onCoordinator;
  private final List<Footprint> onNodes;
  private final Footprint decodingOnCoordinator;
  private final Footprint decodingOnNode;

  /**
   * Getting the checks may be slow, so keep this off the loop.
   *
   * @param mostTableBytes the heap that can be spared for keeping the code's tables
   */
  public Model(Manifest manifest, long mostTableBytes, CheckSource source) {
    this.manifest = manifest;
    scaling = Scalings.unpack(manifest);
    design = Designs.unpack(manifest.getSpec().getDesign());
    arithmetic = scaling.field().arithmetic();
    decoder = new Decoder(design, arithmetic, mostTableBytes);
    stoppingSet = StoppingSet.of(design);
    CodeSpec code = design.code();
    checkpoints = new Checkpoints(design.schedule(), arithmetic, scaling.cols());
    int cols = scaling.cols();
    long productBytes =
        checkpoints.nodes().mapToLong(node -> arithmetic.byteSize(1, queueRows(node))).sum();
    long fitting = Limits.BATCH_BYTES / Math.max(arithmetic.byteSize(1, cols), productBytes);
    maxVectors = (int) Math.max(1, Math.min(Limits.BATCH_VECTORS, fitting));
    onCoordinator = Footprint.ofCoordinator(design, arithmetic, cols);
    onNodes = checkpoints.nodes().mapToObj(node -> Footprint.of(v -> jobBytes(node, v))).toList();
    int usual = Math.min(code.symbols(), design.stop().expectedSymbols(design.schedule()));
    decodingOnCoordinator = onCoordinator.plus(v -> decoder.workingBytes(usual, v));
    decodingOnNode =
        Collections.max(onNodes, Comparator.comparingLong(job -> job.bytes(1)))
            .plus(v -> NodeMemory.decodingBytes(design, arithmetic, usual, v));

    long checkBytes = checkpoints.checkBytes();
    // A code or an assignment that is given as data is held as a message, and parsed.
    residentBytes = checkBytes + decoder.keptBytes() + 4L * manifest.getSerializedSize();
    checks =
        source.checks(
            design, decoder, checkpoints, checkBytes + decoder.keptBytes() + workingBytes());
  }

  /** A model whose W and shards are small enough to be in the heap. */
  public Model(Manifest manifest, Matrix w, RandomGenerator secret) {
    this(
        manifest,
        Long.MAX_VALUE,
        (design, decoder, checkpoints, neededBytes) -> {
          Assignment assignment = Assignment.of(design);
          return Checks.compute(
              checkpoints,
              w,
              node -> decoder.code().encode(w, assignment.queue(node)),
              secret,
              share -> {});
        });
  }

  private long jobBytes(int node, int vectors) {
    int rows =
        design.privacy() == 0 ? vectors : Sharing.shareRows(arithmetic, design.edges(), vectors);
    return NodeMemory.jobBytes(arithmetic, scaling.cols(), queueRows(node), stepRows(), rows);
  }

  /** The coded rows that a node stores. */
  public int queueRows(int node) {
    return checkpoints.queueRows(node);
  }

  public Checkpoints checkpoints() {
    return checkpoints;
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
    return checkpoints.stepRows();
  }

  /** Checks the products of a head of this node's queue. */
  public RowCheck queueCheck(int node) {
    return checks.queues().get(node);
  }

  public RowCheck answerCheck() {
    return checks.answer();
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

  /** What encoding and sending its shards take of that heap: a few strips, and a slice of W. */
  long workingBytes() {
    int stripRows = Math.min(design.rows(), Limits.stripRows(arithmetic, scaling.cols()));
    long wBytes = arithmetic.byteSize(design.rows(), scaling.cols());
    return COPIES_OF_A_STRIP * arithmetic.byteSize(stripRows, scaling.cols())
        + Math.min(2 * wBytes, ENCODER_BYTES);
  }
}
