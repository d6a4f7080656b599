package dev.outpace.deploy.resize;

import dev.outpace.client.scheme.StoredSchemes;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.plan.Storage;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSpec.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Plans a stored model for another number of nodes, from what its user asked of its load. */
public final class Replanning {
  /** Whole rows and padding move a share of W by about this much. */
  private static final double ROUNDING = 0.01;

  private Replanning() {}

  /**
   * Plans one version of a model.
   *
   * @param cluster as it is now
   * @throws BadInputException if the model cannot be spread over the target's nodes
   */
  public static Move plan(ModelSpec spec, Target target, ClusterTraits cluster, Costs costs) {
    Design design = Designs.unpack(spec.getDesign());
    Request asked = spec.hasRequest() ? spec.getRequest() : derived(spec, design);
    Request request =
        asked.toBuilder()
            .clearStorage()
            .addAllStorage(target.storageInPlaceOf(asked.getStorageList()))
            .clearSpeeds()
            .addAllSpeeds(target.speedsInPlaceOf(asked.getSpeedsList()))
            .build();
    if (design.edges() == target.edges() && request.equals(asked)) {
      return new Move(spec, spec, List.of());
    }
    checkAssignment(spec.getName(), request, design, target);
    checkStorage(spec.getName(), request, design, target);
    ModelSpec.Builder next = spec.toBuilder().setRequest(keepingTheCode(request, design));
    try {
      LoadRequest load =
          ModelSpecs.request(
                  next.build(), () -> StoredSchemes.of(design, request.getOwnAssignment()))
              .orElseThrow();
      LoadPlan plan =
          LoadPlan.of(
              load,
              Scalings.quantization(spec),
              Scalings.rows(spec),
              spec.getCols(),
              resized(cluster, target.edges()),
              costs);
      return new Move(
          spec, next.setDesign(Designs.pack(plan.design())).build(), notices(design, plan));
    } catch (BadInputException e) {
      throw new BadInputException(
          "'%s' cannot be spread over %s as it was loaded; load it again with other flags, or drop it. %s"
              .formatted(spec.getName(), nodes(target.edges()), e.getMessage()),
          e);
    }
  }

  /** A request for a scheme whose name has since come to mean another code follows its code. */
  private static Request keepingTheCode(Request request, Design design) {
    String scheme = Schemes.nameOf(design);
    return scheme.equals(design.scheme()) || request.getScheme().equals(Schemes.AUTO)
        ? request
        : request.toBuilder().setScheme(scheme).build();
  }

  /** What the planner says, and what it cannot know or leaves unsaid. */
  private static List<String> notices(Design before, LoadPlan plan) {
    List<String> notices = new ArrayList<>(plan.notices());
    Design after = plan.design();
    if (!after.code().kind().equals(before.code().kind())) {
      notices.add(
          "Its code changes from %s to %s.".formatted(before.code().kind(), after.code().kind()));
    } else if (!after.scheme().equals(before.scheme())) {
      notices.add(
          "It keeps its %s code, now under the scheme %s."
              .formatted(after.code().kind(), after.scheme()));
    }
    if (plan.toleratedFailures() > 0) {
      notices.add(
          "It survives the loss of any %d of %d nodes."
              .formatted(plan.toleratedFailures(), plan.design().edges()));
    } else if (notices.stream().noneMatch(notice -> notice.contains("survives no failure"))) {
      notices.add("It survives no failure.");
    }
    return notices;
  }

  /**
   * For a model whose request was not recorded, as none was in format 1. It keeps its scheme and
   * the share of W that a node stores, and the planner chooses the rest.
   */
  private static Request derived(ModelSpec spec, Design design) {
    Request.Builder request = Request.newBuilder().setField(spec.getField());
    if (design.privacy() > 0) {
      request.putParameters("private", Integer.toString(design.privacy()));
    }
    if (StoredSchemes.isFromFile(design)) {
      return request
          .setSchemeFile(true)
          .setOwnAssignment(!StoredSchemes.isDealtInTurn(design))
          .build();
    }
    Schemes.find(design.scheme()).ifPresent(scheme -> request.setScheme(scheme.name()));
    Hedge hedge = design.hedge();
    if (hedge != null && hedge.afterNanos() > 0) {
      request.putParameters("hedge-after", Durations.format(Duration.ofNanos(hedge.afterNanos())));
    }
    double share =
        IntStream.range(0, design.edges())
            .mapToDouble(node -> Storage.share(design.schedule(), node))
            .max()
            .orElseThrow();
    // The default tells of no wish, and neither does the least share that holds W at all.
    if (Math.abs(share - Setting.PAPER.storage()) > ROUNDING
        && share > 1.0 / design.edges() + ROUNDING) {
      request.addStorage(Math.ceil(share / ROUNDING - 1e-9) * ROUNDING);
    }
    return request.build();
  }

  private static void checkAssignment(String name, Request request, Design design, Target target) {
    if (request.getOwnAssignment() && design.edges() != target.edges()) {
      throw new BadInputException(
          "The scheme file of '%s' has an assignment for %s, not %d; drop the model, or load it again with a scheme that has no assignment."
              .formatted(name, nodes(design.edges()), target.edges()));
    }
  }

  /**
   * A load raises limits that are too low, and says so. Fewer nodes must not raise them further.
   */
  private static void checkStorage(String name, Request request, Design design, Target target) {
    List<Double> limits = request.getStorageList();
    double held = limits.stream().mapToDouble(limit -> limit).average().orElse(1) * target.edges();
    if (held < 1 - 1e-9 && (target.edges() < design.edges() || !target.storage().isEmpty())) {
      throw new BadInputException(
          "Under its storage limit, %s would hold only %s of '%s'; keep more nodes, or give 'cluster resize' --storage %s or more."
              .formatted(
                  nodes(target.edges()),
                  Rates.decimal(held),
                  name,
                  target.edges() == 1 ? "1" : "1/" + target.edges()));
    }
  }

  private static ClusterTraits resized(ClusterTraits now, int edges) {
    String link = now.link().isEmpty() ? "" : Link.resized(now.link(), edges);
    return new ClusterTraits(edges, now.batchVectors(), now.delay(), now.paced(), link);
  }

  /** "1 edge node", "2 edge nodes" and so on. */
  public static String nodes(int edges) {
    return edges == 1 ? "1 edge node" : edges + " edge nodes";
  }
}
