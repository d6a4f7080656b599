package dev.outpace.deploy.resize;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.NodeSurvey;
import java.util.Comparator;
import java.util.List;

/** The nodes' room for shards. While a model moves, a node holds its old shard and its new one. */
final class Room {
  private Room() {}

  /**
   * The order that needs the least room at its peak. Moves that free room come first, the smallest
   * new shard leading. The rest follow with the largest old shard first, since the nodes only get
   * fuller from then on.
   */
  static List<Move> order(List<Move> moves) {
    return moves.stream()
        .sorted(
            Comparator.comparing(Room::takesRoom)
                .thenComparingLong(move -> takesRoom(move) ? -move.oldBytes(0) : move.newBytes(0)))
        .toList();
  }

  private static boolean takesRoom(Move move) {
    return move.newBytes(0) > move.oldBytes(0);
  }

  /** Throws {@link BadInputException} if these moves, in this order, would overfill a node. */
  static void check(List<NodeSurvey> nodes, List<Move> moves) {
    for (int index = 0; index < nodes.size(); index++) {
      NodeSurvey node = nodes.get(index);
      long room = node.getRoomBytes();
      for (Move move : moves) {
        long needed = move.newBytes(index);
        if (needed > room) {
          throw new BadInputException(
              "On %d edge nodes, %s needs %d MiB for its new shard of '%s', and would have room for %d MiB; drop a model, lower --storage, keep more nodes, or raise -Xmx in OUTPACE_EDGE_JAVA_OPTS."
                  .formatted(
                      nodes.size(),
                      NodeNames.of(index),
                      (needed >> 20) + 1,
                      move.name(),
                      room >> 20));
        }
        room -= needed;
        if (node.getServingList().contains(move.version())) {
          room += Math.min(move.oldBytes(index), Long.MAX_VALUE - room);
        }
      }
    }
  }
}
