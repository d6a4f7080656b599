package dev.outpace.coding.plan;

import java.util.List;

/** Whichever of some schemes is best, among those that have every parameter set by hand. */
final class Auto implements Scheme {
  private final List<Scheme> contenders;

  Auto(List<Scheme> contenders) {
    this.contenders = contenders;
  }

  @Override
  public String name() {
    return Schemes.AUTO;
  }

  @Override
  public String summary() {
    return "Whichever built-in scheme is best for the setting.";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return Schemes.parameters();
  }

  @Override
  public List<Scheme> contenders() {
    return contenders;
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    return contenders().stream()
        .flatMap(scheme -> scheme.candidates(problem.forScheme(scheme)).stream())
        .toList();
  }
}
