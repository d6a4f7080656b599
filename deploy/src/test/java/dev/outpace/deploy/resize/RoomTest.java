package dev.outpace.deploy.resize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.NodeSurvey;
import java.util.List;
import org.junit.jupiter.api.Test;

class RoomTest {
  private final Move small = move("small", 1024, 2, 1);
  private final Move large = move("large", 4096, 2, 1);

  @Test
  void theOrderIsTheOneThatNeedsLeastRoom() {
    List<Move> order = Room.order(List.of(small, large));
    assertThat(order).containsExactly(large, small);
    // The large model's old shard makes room for the small one's new shard.
    Room.check(List.of(node(large.newBytes(0))), order);
    assertThatThrownBy(() -> Room.check(List.of(node(large.newBytes(0))), List.of(small, large)))
        .isInstanceOf(BadInputException.class);

    Move freeing = move("freeing", 4096, 1, 2);
    Move freeingLess = move("freeing-less", 1024, 1, 2);
    assertThat(Room.order(List.of(small, freeing, freeingLess)))
        .containsExactly(freeingLess, freeing, small);
  }

  @Test
  void aNodeNeedsRoomForTheNewShardBesideTheOld() {
    assertThatThrownBy(() -> Room.check(List.of(node(large.newBytes(0) - 1)), List.of(large)))
        .hasMessageContaining("edge-1 needs")
        .hasMessageContaining("for its new shard of 'large'");
  }

  private static NodeSurvey node(long room) {
    return NodeSurvey.newBuilder().addServing(1024).addServing(4096).setRoomBytes(room).build();
  }

  private static Move move(String name, int rows, int from, int to) {
    return new Move(uncoded(name, rows, from), uncoded(name, rows, to), List.of());
  }

  /** Its version is its number of rows. */
  private static ModelSpec uncoded(String name, int rows, int edges) {
    Design design =
        new Design(
            "uncoded",
            rows,
            edges,
            new IdentitySpec(rows),
            new CyclicLayout(rows / edges),
            new CountsRule(rows, rows, false),
            null);
    return ModelSpecs.of(name, Quantization.of(Field.INT), 1024, design).toBuilder()
        .setVersion(rows)
        .build();
  }
}
