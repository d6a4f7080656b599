package dev.outpace.client.scheme;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import java.util.stream.IntStream;

/** Recovers a scheme file from its design, which is all that a cluster keeps of it. */
public final class StoredSchemes {
  private StoredSchemes() {}

  /** Whether the design was made from a scheme file. */
  public static boolean isFromFile(Design design) {
    return design.code().kind().equals(GeneratorSpec.KIND);
  }

  /** Whether its coded blocks lie as they do for a file without an assignment. */
  public static boolean isDealtInTurn(Design design) {
    Layout dealt =
        ListedLayout.inTurn(design.edges(), design.code().symbols(), design.privacy() + 1);
    return design.layout().equals(PrivateLayout.of(dealt, design.privacy()));
  }

  /** The scheme of a design {@linkplain #isFromFile from a file}, with or without its queues. */
  public static FileScheme of(Design design, boolean ownAssignment) {
    Part code = design.code().store();
    int[][] queues =
        ownAssignment
            ? IntStream.range(0, design.edges())
                .mapToObj(Assignment.of(design)::queue)
                .toArray(int[][]::new)
            : null;
    return new FileScheme(
        design.scheme(),
        "The scheme " + design.scheme(),
        GeneratorSpec.read(code).generator(),
        queues,
        design.stop());
  }
}
