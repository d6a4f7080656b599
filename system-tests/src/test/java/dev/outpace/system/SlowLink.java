package dev.outpace.system;

import dev.outpace.runtime.Address;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A TCP relay on loopback, with a bandwidth and a delay in each direction. It stands for one peer's
 * link to a server, so all connections through it share the bandwidth. It loses no packets.
 */
public final class SlowLink implements AutoCloseable {
  /** A bandwidth that never limits, for a link that is only to be frozen or cut. */
  public static final double UNLIMITED = Double.POSITIVE_INFINITY;

  /** Kept small, so that what the link cannot take yet waits at the sender, as it really would. */
  private static final int SOCKET_BUFFER_BYTES = 64 << 10;

  private static final int PACKET_BYTES = 16 << 10;
  private static final int PACKETS_UNDER_WAY = 256;

  /** The link is booked this far ahead, so that a thread that wakes late leaves no gap. */
  private static final long BOOKING_NANOS = 5_000_000;

  /** A packet without bytes is the end of its stream. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Packet(byte[] bytes, long arrivalNanos) {}

  private interface Pump {
    void run() throws IOException, InterruptedException;
  }

  private final int serverPort;
  private final long delayNanos;
  private final ServerSocket entrance = new ServerSocket();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Direction up = new Direction();
  private final Direction down = new Direction();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "slow-link");
            thread.setDaemon(true);
            return thread;
          });
  private volatile double megabits;
  private boolean frozen;

  /**
   * Starts relaying to a port on loopback.
   *
   * @param megabits the bandwidth of each direction, in Mbit/s
   * @param delay one way
   */
  public SlowLink(int serverPort, double megabits, Duration delay) throws IOException {
    this.serverPort = serverPort;
    this.megabits = megabits;
    this.delayNanos = delay.toNanos();
    entrance.setReceiveBufferSize(SOCKET_BUFFER_BYTES);
    entrance.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    start(this::accept);
  }

  /** What the peer dials in place of the server. */
  public Address address() {
    return new Address(entrance.getInetAddress().getHostAddress(), entrance.getLocalPort());
  }

  public long bytesToServer() {
    return up.delivered.get();
  }

  public long bytesFromServer() {
    return down.delivered.get();
  }

  public void setMegabits(double value) {
    megabits = value;
  }

  /** Delivers nothing until {@link #thaw}, and closes nothing: the far end seems paused. */
  public synchronized void freeze() {
    frozen = true;
  }

  public synchronized void thaw() {
    frozen = false;
    notifyAll();
  }

  /** Breaks the open connections, and loses what is under way. New ones may be made. */
  public void cut() {
    sockets.forEach(this::drop);
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    threads.shutdownNow();
    cut();
  }

  private void accept() throws IOException {
    while (true) {
      Socket near = entrance.accept();
      Socket far = new Socket();
      sockets.add(near);
      sockets.add(far);
      try {
        far.setReceiveBufferSize(SOCKET_BUFFER_BYTES);
        far.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort));
        relay(near, far, up);
        relay(far, near, down);
      } catch (IOException serverIsDown) {
        drop(near);
        drop(far);
      }
    }
  }

  private void relay(Socket from, Socket to, Direction direction) throws IOException {
    to.setTcpNoDelay(true);
    BlockingQueue<Packet> underWay = new LinkedBlockingQueue<>(PACKETS_UNDER_WAY);
    start(() -> transmit(from, underWay, direction));
    start(() -> deliver(underWay, to, direction));
  }

  private void transmit(Socket from, BlockingQueue<Packet> underWay, Direction direction)
      throws InterruptedException {
    byte[] buffer = new byte[PACKET_BYTES];
    for (int length = read(from, buffer); length > 0; length = read(from, buffer)) {
      long sentNanos = direction.book((long) (length * 8e3 / megabits));
      underWay.put(new Packet(Arrays.copyOf(buffer, length), sentNanos + delayNanos));
      waitUntil(sentNanos - BOOKING_NANOS);
    }
    underWay.put(new Packet(new byte[0], System.nanoTime() + delayNanos));
  }

  private static int read(Socket from, byte[] buffer) {
    try {
      return from.getInputStream().read(buffer);
    } catch (IOException reset) {
      return -1;
    }
  }

  private void deliver(BlockingQueue<Packet> underWay, Socket to, Direction direction)
      throws IOException, InterruptedException {
    try {
      while (true) {
        Packet packet = underWay.take();
        waitUntil(packet.arrivalNanos());
        awaitThaw();
        if (packet.bytes().length == 0) {
          return;
        }
        to.getOutputStream().write(packet.bytes());
        direction.delivered.addAndGet(packet.bytes().length);
      }
    } finally {
      drop(to);
    }
  }

  private synchronized void awaitThaw() throws InterruptedException {
    while (frozen) {
      wait();
    }
  }

  private static void waitUntil(long nanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(nanos - System.nanoTime());
  }

  private void start(Pump pump) {
    threads.execute(
        () -> {
          try {
            pump.run();
          } catch (IOException | InterruptedException ended) {
            // A closed socket or a closed link is how every pump ends.
          }
        });
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Direction {
    final AtomicLong delivered = new AtomicLong();
    private long freeAtNanos = System.nanoTime();

    /** Takes the next free stretch of this length, and returns its end. */
    synchronized long book(long nanos) {
      freeAtNanos = Math.max(freeAtNanos, System.nanoTime()) + nanos;
      return freeAtNanos;
    }
  }
}
