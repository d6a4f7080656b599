package dev.outpace.coding.plan;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells users where the chosen design is not what they might expect. */
final class Notices {
  /** A rate that rounding moved by less than this share is not worth a word. */
  private static final double DRIFT = 0.02;

  private final Scheme scheme;
  private final DesignProblem brief;
  private final List<String> said = new ArrayList<>();

  private Notices(Scheme scheme, DesignProblem brief) {
    this.scheme = scheme;
    this.brief = brief;
  }

  static Candidate attach(Scheme scheme, DesignProblem brief, Candidate choice) {
    Notices notices = new Notices(scheme, brief);
    notices.onRequest(choice.schedule());
    notices.onChoice(choice);
    return choice.noting(notices.said);
  }

  private void onRequest(Schedule schedule) {
    Setting setting = brief.setting();
    if (setting.usableStorage() > setting.storage() * (1 + 1e-9)) {
      said.add(
          "The storage is raised from %s to %s, so that %s can hold W."
              .formatted(
                  Rates.decimal(setting.storage()),
                  Rates.decimal(setting.usableStorage()),
                  nodes()));
    }
    for (Knob knob : Knob.values()) {
      if (knob.isSet(brief.request()) && !scheme.knobs().contains(knob)) {
        said.add(knob.flag + " does not apply to " + scheme.name() + ", and is ignored there.");
      }
    }
    onRounding(Knob.OUTER_RATE, brief.request().outerRate(), schedule.outerRate());
    onRounding(Knob.INNER_RATE, brief.request().innerRate(), schedule.innerRate());
  }

  private void onRounding(Knob knob, @Nullable Double asked, double rate) {
    if (asked != null && scheme.knobs().contains(knob) && Math.abs(rate / asked - 1) > DRIFT) {
      said.add(
          "%s %s becomes %s for %s, so that the queues hold whole symbols."
              .formatted(knob.flag, Rates.format(asked), Rates.format(rate), scheme.name()));
    }
  }

  private void onChoice(Candidate choice) {
    Schedule schedule = choice.schedule();
    boolean explained = choice.notices().stream().anyMatch(text -> text.contains("repetition"));
    if (!schedule.coded()
        && !explained
        && scheme.knobs().contains(Knob.OUTER_RATE)
        && brief.request().outerRate() == null) {
      said.add(
          scheme.name()
              + " uses plain repetition, which serves better here than its code; an --outer-rate"
              + " below 1 asks for the code.");
    }
    if (!choice.code().buildable()) {
      said.add(
          scheme.name()
              + " is simulated with the MDS code that the paper assumes, one row to a symbol; over"
              + " GF(2) none exists, and a cluster uses GF(2^16), which 'outpace plan' prices.");
    }
    if (brief.built() && scheme.redundant() && schedule.toleratedFailures() == 0) {
      boolean byHand = scheme.knobs().stream().anyMatch(knob -> knob.isSet(brief.request()));
      said.add(
          "On %s with storage %s, this %s design survives no failure; that takes more nodes or more --storage%s."
              .formatted(
                  nodes(),
                  Rates.decimal(brief.setting().usableStorage()),
                  scheme.name(),
                  byHand ? ", or fewer parameters set by hand" : ""));
    }
  }

  private String nodes() {
    return brief.edges() == 1 ? "1 edge node" : brief.edges() + " edge nodes";
  }
}
