package dev.outpace.deploy.resize;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.KernelFootprint;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.RespreadRequest;
import java.util.List;
import java.util.stream.IntStream;

/** What a resize does with one version of a model, which may be nothing. Immutable. */
public final class Move {
  private final ModelSpec to;
  private final boolean changes;
  private final long[] oldBytes;
  private final long[] newBytes;
  private final List<String> notices;

  /**
   * @param to differs from {@code from} in its design and its request, if at all
   * @param notices what the planner has to say of the new design
   */
  public Move(ModelSpec from, ModelSpec to, List<String> notices) {
    this.to = to;
    this.changes = !from.equals(to);
    this.oldBytes = shardBytes(from);
    this.newBytes = shardBytes(to);
    this.notices = List.copyOf(notices);
  }

  private static long[] shardBytes(ModelSpec spec) {
    Design design = Designs.unpack(spec.getDesign());
    Arithmetic arithmetic = Field.parse(spec.getField()).arithmetic();
    return IntStream.range(0, design.edges())
        .mapToLong(
            node -> KernelFootprint.ofShard(arithmetic, design.queueRows(node), spec.getCols()))
        .toArray();
  }

  public String name() {
    return to.getName();
  }

  public List<String> notices() {
    return notices;
  }

  public RespreadRequest request() {
    return RespreadRequest.newBuilder().setSpec(to).build();
  }

  /** The version that it replaces. */
  long version() {
    return to.getVersion();
  }

  boolean changes() {
    return changes;
  }

  /** Whether that version is spread over this node. */
  boolean isOn(int node) {
    return node < oldBytes.length;
  }

  long oldBytes(int node) {
    return isOn(node) ? oldBytes[node] : 0;
  }

  long newBytes(int node) {
    return newBytes[node];
  }
}
