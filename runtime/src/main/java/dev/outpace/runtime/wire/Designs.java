package dev.outpace.runtime.wire;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.Codes;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.DesignParts;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.v1.DesignSpec;
import dev.outpace.v1.PartSpec;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Designs on the wire and on disk. */
public final class Designs {
  private Designs() {}

  public static DesignSpec pack(Design design) {
    DesignSpec.Builder spec =
        DesignSpec.newBuilder()
            .setScheme(design.scheme())
            .setRows(design.rows())
            .setEdges(design.edges())
            .setCodePart(pack(design.code().store()))
            .setLayoutPart(pack(design.layout().store()))
            .setStopPart(pack(design.stop().store()));
    Hedge hedge = design.hedge();
    if (hedge != null) {
      spec.getHedgeBuilder().setOwnSymbols(hedge.ownSymbols()).setAfterNanos(hedge.afterNanos());
    }
    return spec.build();
  }

  /** Refuses a design that is inconsistent, or has a part of an unknown kind. */
  public static Design unpack(DesignSpec spec) {
    boolean parts = format(spec) > 1;
    return new Design(
        spec.getScheme(),
        spec.getRows(),
        spec.getEdges(),
        parts ? Codes.KINDS.read(unpack(spec.getCodePart())) : Format1Designs.code(spec),
        parts ? PrivateLayout.read(unpack(spec.getLayoutPart())) : Format1Designs.layout(spec),
        parts ? DesignParts.RULES.read(unpack(spec.getStopPart())) : Format1Designs.stop(spec),
        spec.hasHedge()
            ? new Hedge(spec.getHedge().getOwnSymbols(), spec.getHedge().getAfterNanos())
            : null);
  }

  /**
   * The format version of a file that holds this design. An old model's shards stay as they were.
   */
  public static int format(DesignSpec spec) {
    return isPrivate(spec) ? 3 : spec.hasCodePart() ? 2 : 1;
  }

  /** Whether its nodes get shares, and not the vectors. */
  public static boolean isPrivate(DesignSpec spec) {
    return PrivateLayout.isPrivate(spec.getLayoutPart().getKind());
  }

  private static PartSpec pack(Part part) {
    PartSpec.Builder spec =
        PartSpec.newBuilder()
            .setKind(part.kind())
            .putAllIntegers(part.integers())
            .putAllReals(part.reals());
    part.lists()
        .forEach(
            (name, values) -> {
              PartSpec.Numbers.Builder numbers = PartSpec.Numbers.newBuilder();
              Arrays.stream(values).forEach(numbers::addValues);
              spec.putLists(name, numbers.build());
            });
    return spec.build();
  }

  private static Part unpack(PartSpec spec) {
    Map<String, int[]> lists = new TreeMap<>();
    spec.getListsMap()
        .forEach(
            (name, numbers) ->
                lists.put(
                    name,
                    IntStream.range(0, numbers.getValuesCount())
                        .map(numbers::getValues)
                        .toArray()));
    return new Part(spec.getKind(), spec.getIntegersMap(), spec.getRealsMap(), lists);
  }
}
