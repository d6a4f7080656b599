package dev.outpace.edge;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.scheme.Run;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Work;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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
    Job job = jobs.get(order.getBatch());
    if (job != null) {
      job.onceSent(0, null);
    }
    if (model == null) {
      return;
    }
    Packed packed = order.getCoded().getProducts();
    Arithmetic arithmetic = model.shard().arithmetic();
    RecentSpeed speed = speed(model.design().code().getClass(), model, packed);
    if (!order.getCoded().hasProducts()) {
      decodings.plan(order, model);
    } else if (order.getOwnRows() == 0) {
      decodings.decode(order, model, speed, () -> Matrices.unpack(packed, arithmetic));
    } else if (job != null) {
      decodings.plan(order, model);
      decodeOnceSent(order, model, speed, job);
    }
  }

  /** Does all that can be done before the node's own products are due. */
  private void decodeOnceSent(Decode order, LoadedShard model, RecentSpeed speed, Job job) {
    Arithmetic arithmetic = model.shard().arithmetic();
    Matrix given = Matrices.unpack(order.getCoded().getProducts(), arithmetic);
    Matrix products = arithmetic.zeros(given.rows(), given.cols() + order.getOwnRows());
    products.copyColumns(0, given, 0, given.cols());
    List<Run> runs = Decoder.runs(order.getCoded());
    Run last = runs.get(runs.size() - 1);
    int end = (last.from() + last.count()) * model.design().code().symbolRows();
    job.onceSent(
        end,
        () -> {
          Supplier<Packed> own = job.sent(end - order.getOwnRows(), end);
          decodings.decode(
              order,
              model,
              speed,
              () -> {
                Matrix added = Matrices.unpack(own.get(), arithmetic);
                products.copyColumns(given.cols(), added, 0, added.cols());
                return products;
              });
        });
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
