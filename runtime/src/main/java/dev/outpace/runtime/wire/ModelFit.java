package dev.outpace.runtime.wire;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.KernelFootprint;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.ModelSpec;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Refuses a W that a cluster has no room for, from its shape, before any of it is read or sent.
 * Whatever depends on the values, or is not known, counts in W's favour. So the nodes and the disk
 * still have the last word on a W that passes.
 */
public final class ModelFit {
  /** Padding may lengthen a queue by this much beyond its share of W. */
  private static final double PADDING = 1.02;

  /** Advice must work, so it leaves a node this much for the strips of a shard that is arriving. */
  private static final long RECEIVING_BYTES = 8 << 20;

  private final ClusterStatus cluster;
  private final Multiset<Long> processes = HashMultiset.create();
  private final Quantization quantization;
  private final Arithmetic arithmetic;
  private final int rows;
  private final int storedRows;
  private final int cols;

  private ModelFit(ClusterStatus cluster, Quantization quantization, int rows, int cols) {
    Limits.checkModelSize(quantization, rows, cols);
    this.cluster = cluster;
    cluster.getEdgesList().forEach(node -> processes.add(node.getIncarnation()));
    cluster.getSparesList().forEach(node -> processes.add(node.getIncarnation()));
    this.quantization = quantization;
    this.arithmetic = quantization.arithmetic();
    this.rows = rows;
    this.storedRows = quantization.storedRows(rows);
    this.cols = cols;
  }

  /**
   * Before there is a design: under any, the nodes hold W at least once between them.
   *
   * @throws BadInputException if W cannot fit
   */
  public static void check(ClusterStatus cluster, Quantization quantization, int rows, int cols) {
    ModelFit fit = new ModelFit(cluster, quantization, rows, cols);
    fit.checkAllNodes();
    fit.checkDisk(0);
  }

  /**
   * With the design: each node holds its shard, and the coordinator's disk the coded rows too.
   *
   * @throws BadInputException if W cannot fit
   */
  public static void check(ClusterStatus cluster, ModelSpec spec) {
    Design design = Designs.unpack(spec.getDesign());
    ModelFit fit =
        new ModelFit(cluster, Scalings.quantization(spec), Scalings.rows(spec), spec.getCols());
    fit.checkEachNode(design, !spec.getRequest().getSchemeFile());
    fit.checkDisk(fit.scratchBytes(design));
  }

  private void checkAllNodes() {
    List<EdgeStatus> nodes = nodes(cluster.getSize());
    if (nodes.isEmpty() || nodes.stream().anyMatch(node -> node.getHeapBytes() == 0)) {
      return;
    }
    long room = nodes.stream().mapToLong(this::room).sum();
    if (room < wBytes()) {
      double share = Math.max(Setting.PAPER.storage(), 1.0 / nodes.size());
      long shard = shardBytes((int) Math.ceil(storedRows * share * PADDING));
      throw refusal(
          "the edge nodes have room for %s in all; %s, which is enough for the default storage"
              .formatted(mebibytes(room), moreHeap(nodes, node -> shard)));
    }
  }

  private void checkEachNode(Design design, boolean heedsStorage) {
    List<EdgeStatus> nodes = nodes(design.edges());
    for (int index = 0; index < nodes.size(); index++) {
      EdgeStatus node = nodes.get(index);
      long shard = shardBytes(design.queueRows(index));
      // A load goes on without a node that is away.
      boolean present = List.of("ready", "starting").contains(node.getState());
      if (present && node.getHeapBytes() > 0 && shard > room(node)) {
        throw refusal(
            "%s has room for only %s of its shard of %s; %s%s"
                .formatted(
                    node.getId(),
                    mebibytes(room(node)),
                    mebibytes(shard),
                    heedsStorage ? lessStorage(nodes, design) : "",
                    moreHeap(nodes, each -> shardBytes(design.queueRows(each)))));
      }
    }
  }

  private void checkDisk(long scratchBytes) {
    long needed = Strips.leastBytes(arithmetic, storedRows, cols) + scratchBytes;
    if (cluster.hasFreeDiskBytes() && needed > cluster.getFreeDiskBytes()) {
      throw refusal(
          "the coordinator's disk is full after %s; free enough for it to have %s, or start the cluster with --dir on a larger disk"
              .formatted(
                  mebibytes(cluster.getFreeDiskBytes()),
                  mebibytes(wBytes() + scratchBytes + (2 << 20))));
    }
  }

  /**
   * The coded rows that are not rows of W wait on disk, unless they are few enough for the heap.
   */
  private long scratchBytes(Design design) {
    CodeSpec code = design.code();
    long symbols =
        Math.min(code.symbols(), design.schedule().storedSymbols())
            - (code.systematic() ? code.sourceSymbols() : 0);
    long bytes = arithmetic.byteSize(Math.max(0, symbols) * code.symbolRows(), cols);
    return bytes > Heap.usableBytes() / 2 ? bytes : 0;
  }

  /** The largest storage that fits on every node, if that still holds W. */
  private String lessStorage(List<EdgeStatus> nodes, Design design) {
    long room =
        nodes.stream()
            .filter(node -> node.getHeapBytes() > 0)
            .mapToLong(this::room)
            .min()
            .orElse(0);
    int paddedRows = design.code().sourceSymbols() * design.code().symbolRows();
    double share =
        Math.floor(
                100 * (double) (room - RECEIVING_BYTES) / PADDING / (double) shardBytes(paddedRows))
            / 100;
    return share * nodes.size() >= 1
        ? "give --storage %s, which may survive fewer failures, or ".formatted(share)
        : "";
  }

  private String moreHeap(List<EdgeStatus> nodes, IntToLongFunction shardBytes) {
    // A shard that is there may take up to twice the least.
    long most =
        IntStream.range(0, nodes.size())
            .mapToLong(
                node ->
                    sharers(nodes.get(node))
                        * (shardBytes.applyAsLong(node) + 2 * nodes.get(node).getShardBytes()))
            .max()
            .orElseThrow();
    return "%sstart the nodes with OUTPACE_EDGE_JAVA_OPTS=-Xmx%sm"
        .formatted(
            nodes.stream().anyMatch(node -> node.getShardBytes() >= 1 << 20)
                ? "drop a model, or "
                : "",
            Heap.mebibytesForShards(most));
  }

  private List<EdgeStatus> nodes(int count) {
    return cluster.getEdgesList().subList(0, Math.min(count, cluster.getEdgesCount()));
  }

  private long room(EdgeStatus node) {
    return Math.max(0, Heap.shardBytes(node.getHeapBytes()) / sharers(node) - node.getShardBytes());
  }

  /** The nodes of this one's process, which have equal shares of its heap. */
  private int sharers(EdgeStatus node) {
    return node.getIncarnation() == 0 ? 1 : processes.count(node.getIncarnation());
  }

  private long wBytes() {
    return arithmetic.byteSize(storedRows, cols);
  }

  private long shardBytes(int shardRows) {
    return KernelFootprint.ofShard(arithmetic, shardRows, cols);
  }

  private BadInputException refusal(String lack) {
    Field field = quantization.field();
    return new BadInputException(
        "W is stored dense, zeros included, so its %s x %s values take %s in the field %s%s, but %s."
            .formatted(
                rows,
                cols,
                mebibytes(wBytes()),
                field.label(),
                field == Field.GF2 ? " (and 32 times as much in any other)" : "",
                lack));
  }

  private static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, bytes < 10 << 20 ? "%.1f MiB" : "%,.0f MiB", bytes / 0x1p20);
  }
}
