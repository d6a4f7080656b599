package dev.outpace.lab.run;

import dev.outpace.coding.model.Course;
import dev.outpace.coding.model.Latency;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.policy.RecentTimes;
import java.util.HashMap;
import java.util.Map;

/**
 * The requests of one run in the models of an idle cluster. A policy may go by the requests before,
 * so ask each question once for each request, in order.
 */
final class ModelledSeries {
  private final Map<LatencyModel, RecentTimes> remembered = new HashMap<>();

  Latency alone(Call call) {
    return course(call).latency();
  }

  /** In place of {@link #alone}. */
  Course course(Call call) {
    return next(call.arm().model(), call);
  }

  Latency inPaper(Call call) {
    return next(call.arm().paper(), call).latency();
  }

  private Course next(LatencyModel model, Call call) {
    return model.course(
        call.delayNanos(), remembered.computeIfAbsent(model, unused -> new RecentTimes()));
  }
}
