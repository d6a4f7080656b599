package dev.outpace.lab.run;

import dev.outpace.client.process.Handshake;
import dev.outpace.deploy.Cluster;
import dev.outpace.v1.UserNote;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The user processes of a cluster, as one thread drives them. */
final class Users {
  private static final Duration START = Duration.ofMinutes(2);
  private static final int PINGS = 20;

  /** How soon an interruption is noticed. */
  private static final long LONGEST_WAIT_NANOS = 500_000_000;

  /**
   * What a process said.
   *
   * @param note null if its output has ended
   */
  private record Heard(int process, @Nullable UserNote note, long atNanos) {}

  record Message(int process, UserNote note, long atNanos) {}

  private final Cluster cluster;
  private final Interruption interruption;
  private final List<Process> processes = new ArrayList<>();
  private final List<ClockOffset> clocks = new ArrayList<>();
  private final BlockingQueue<Heard> inbox = new LinkedBlockingQueue<>();
  private long nextId;

  /** Starts the processes, which end when the cluster is closed, and does not wait for them. */
  Users(Cluster cluster, int count, Interruption interruption) throws IOException {
    this.cluster = cluster;
    this.interruption = interruption;
    for (int index = 0; index < count; index++) {
      Process process = cluster.startUser(index);
      processes.add(process);
      clocks.add(new ClockOffset());
      Handshake.offer(process.getOutputStream());
      int listenedTo = index;
      Thread listener =
          new Thread(() -> listen(listenedTo, process.getInputStream()), "user-" + (index + 1));
      listener.setDaemon(true);
      listener.start();
    }
  }

  int count() {
    return processes.size();
  }

  ClockOffset clock(int process) {
    return clocks.get(process);
  }

  long nextId() {
    return nextId++;
  }

  /**
   * Shares the users out among the processes, and sets the clocks.
   *
   * @return where each process serves its metrics
   */
  List<String> setUp(UserOrder.Setup setup) throws IOException {
    List<String> metricsUrls = new ArrayList<>();
    for (int process = 0; process < count(); process++) {
      int share = (setup.getUsers() + process) / count();
      UserOrder.Setup.Builder own =
          setup.toBuilder().setUsers(share).setSeed(setup.getSeed() + process);
      order(process, UserOrder.newBuilder().setSetup(own));
      metricsUrls.add(await(process, UserNote.KindCase.READY).note().getReady().getMetricsUrl());
      for (int ping = 0; ping < PINGS; ping++) {
        long left = System.nanoTime();
        order(process, UserOrder.newBuilder().setPing(true));
        Message reply = await(process, UserNote.KindCase.CLOCK_NANOS);
        long theirs = reply.note().getClockNanos();
        clock(process).observe(left, theirs, theirs, reply.atNanos());
      }
    }
    return metricsUrls;
  }

  void order(int process, UserOrder.Builder order) throws IOException {
    try {
      order.build().writeDelimitedTo(processes.get(process).getOutputStream());
      processes.get(process).getOutputStream().flush();
    } catch (IOException e) {
      throw ended(process);
    }
  }

  /** The next message, or null once the deadline has passed. */
  @Nullable Message next(long deadlineNanos) throws IOException {
    try {
      while (true) {
        interruption.check();
        long left = deadlineNanos - System.nanoTime();
        Heard heard = inbox.poll(Math.min(left, LONGEST_WAIT_NANOS), TimeUnit.NANOSECONDS);
        if (heard != null) {
          return message(heard);
        } else if (left <= LONGEST_WAIT_NANOS) {
          return null;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The experiment's thread was interrupted.");
    }
  }

  private Message message(Heard heard) throws IOException {
    UserNote note = heard.note();
    if (note == null) {
      throw ended(heard.process());
    } else if (note.hasFatal()) {
      throw new IOException(
          "User process %d failed: %s".formatted(heard.process() + 1, note.getFatal()));
    }
    return new Message(heard.process(), note, heard.atNanos());
  }

  private Message await(int process, UserNote.KindCase kind) throws IOException {
    long deadline = System.nanoTime() + START.toNanos();
    for (Message next = next(deadline); next != null; next = next(deadline)) {
      if (next.process() == process && next.note().getKindCase() == kind) {
        return next;
      }
    }
    throw new IOException(
        "User process %d said nothing for %d s; check that its host runs this release and can reach the coordinator."
            .formatted(process + 1, START.toSeconds()));
  }

  private IOException ended(int process) throws IOException {
    Process dying = processes.get(process);
    var unused = dying.onExit().completeOnTimeout(dying, 2, TimeUnit.SECONDS).join();
    return new IOException(
        "User process %d ended unexpectedly: %s"
            .formatted(process + 1, cluster.lastWordsOfUser(process)));
  }

  private void listen(int process, InputStream in) {
    try {
      if (Handshake.await(in)) {
        for (UserNote note = UserNote.parseDelimitedFrom(in);
            note != null;
            note = UserNote.parseDelimitedFrom(in)) {
          inbox.add(new Heard(process, note, System.nanoTime()));
        }
      }
    } catch (IOException e) {
      // A broken stream is reported like one that has ended.
    }
    inbox.add(new Heard(process, null, System.nanoTime()));
  }
}
