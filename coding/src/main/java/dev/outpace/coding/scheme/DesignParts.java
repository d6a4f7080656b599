package dev.outpace.coding.scheme;

import dev.outpace.coding.Registry;

/** The kinds of layout and stopping rule that a stored model may name. */
public final class DesignParts {
  public static final Registry<Layout> LAYOUTS =
      new Registry<Layout>("assignment")
          .register(CyclicLayout.KIND, CyclicLayout::read)
          .register(UnevenLayout.KIND, UnevenLayout::read)
          .register(WrappedLayout.KIND, WrappedLayout::read)
          .register(CombinatorialLayout.KIND, CombinatorialLayout::read)
          .register(ListedLayout.KIND, ListedLayout::read);

  public static final Registry<StopRule> RULES =
      new Registry<StopRule>("stopping rule")
          .register(CountsRule.KIND, CountsRule::read)
          .register(SystematicRule.KIND, SystematicRule::read)
          .register(WholeNodesRule.KIND, WholeNodesRule::read)
          .register(DecodableRule.KIND, part -> new DecodableRule());

  private DesignParts() {}
}
