package dev.outpace.edge;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Decode;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Work;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The jobs and decodings that came on one stream. An order that cannot be taken on is ignored: the
 * next report lacks it, and the coordinator sends it again.
 */
final class Orders {
  private static final Logger LOG = LoggerFactory.getLogger(Orders.class);

  /** Twice what a coordinator runs at once, which leaves room for stops that were lost. */
  private static final int MOST_JOBS = 512;

  /** Each of these has inner loops of its own: a kind of work, an arithmetic and a batch width. */
  record Routine(Class<?> work, Arithmetic arithmetic, int vectors) {}

  private final Session session;
  private final int threads;
  private final Map<Routine, RecentSpeed> speeds;
  private final Map<Long, Job> jobs = new LinkedHashMap<>();
  private final DecodeTasks decodings;

  Orders(Session session, int threads, Map<Routine, RecentSpeed> speeds) {
    this.session = session;
    this.threads = threads;
    this.speeds = speeds;
    this.decodings = new DecodeTasks(session);
  }

  void work(Work work, @Nullable LoadedShard model) {
    long arrivedNanos = session.loop().nanos();
    work.getFinishedList().forEach(this::stop);
    Job job = jobs.get(work.getBatch());
    if (job == null && model != null && work.hasX() && jobs.size() < MOST_JOBS) {
      job = admit(work, model);
    }
    if (job != null) {
      job.cover(work.getFromRow(), work.getLimitRows(), arrivedNanos);
    }
  }

  private @Nullable Job admit(Work work, LoadedShard model) {
    Shard shard = model.shard();
    Packed x = work.getX();
    long bytes =
        NodeMemory.jobBytes(
            shard.arithmetic(), shard.cols(), shard.rows(), work.getStepRows(), x.getRows());
    if (!session.memory().tryReserve(bytes)) {
      LOG.debug("batch={} must wait for {} bytes of heap", Ids.show(work.getBatch()), bytes);
      return null;
    }
    RecentSpeed speed = speed(Work.class, model, x);
    Job job = new Job(session, new Multiplier(shard, x, threads), speed, work, bytes);
    jobs.put(work.getBatch(), job);
    return job;
  }

  void stop(long batch) {
    Job job = jobs.remove(batch);
    if (job != null) {
      if (LOG.isDebugEnabled()) {
        LOG.debug("batch={} stopped after {} rows", Ids.show(batch), job.state().getSentRows());
      }
      job.cancel();
    }
  }

  void decode(Decode order, @Nullable LoadedShard model) {
    if (model != null) {
      Packed products = order.getCoded().getProducts();
      decodings.decode(order, model, speed(model.design().code().getClass(), model, products));
    }
  }

  void abandon(long batch) {
    decodings.abandon(batch);
  }

  void cancelAll() {
    jobs.values().forEach(Job::cancel);
    jobs.clear();
    decodings.abandonAll();
  }

  List<JobState> states() {
    return jobs.values().stream().map(Job::state).toList();
  }

  private RecentSpeed speed(Class<?> work, LoadedShard model, Packed vectors) {
    return speeds.computeIfAbsent(
        new Routine(work, model.shard().arithmetic(), vectors.getRows()),
        unused -> new RecentSpeed());
  }
}
