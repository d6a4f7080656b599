package dev.outpace.runtime.rpc;

import dev.outpace.runtime.loop.Loop;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * One thread for a process's sockets, timers and protocol state, so that a message goes from the
 * wire to its reply without changing threads.
 *
 * <p>The client runs on whichever gRPC its user's project has, so this keeps to the API of Netty
 * 4.1, which older releases of gRPC contain.
 */
@SuppressWarnings("deprecation")
public final class NettyLoop implements Loop, AutoCloseable {

  // Epoll's timers are good to microseconds; the portable selector's only to a millisecond.
  private final boolean epoll = Epoll.isAvailable();
  private final EventLoopGroup group =
      epoll
          ? new EpollEventLoopGroup(1, new DefaultThreadFactory("outpace-loop", true))
          : new NioEventLoopGroup(1, new DefaultThreadFactory("outpace-loop", true));
  private final EventLoop thread = group.next();
  private final ReadBuffer readBuffer = new ReadBuffer();
  private final ExecutorService workers;
  private final Consumer<Throwable> onBug;

  /** {@code onBug} receives whatever a task throws. */
  public NettyLoop(int workerThreads, Consumer<Throwable> onBug) {
    this.onBug = onBug;
    var unused = thread.terminationFuture().addListener(ended -> readBuffer.release());
    this.workers =
        Executors.newFixedThreadPool(workerThreads, new DefaultThreadFactory("outpace-work", true));
  }

  /** A loop for a server role, where a broken invariant must stop the process. */
  public static NettyLoop haltingOnBugs(int workerThreads) {
    if (!Epoll.isAvailable() && System.getProperty("os.name").equals("Linux")) {
      LoggerFactory.getLogger(NettyLoop.class)
          .warn(
              "Netty's native library did not load, so timers are good only to a millisecond; if {} is mounted noexec, name another folder with -Djava.io.tmpdir in OUTPACE_JAVA_OPTS.",
              System.getProperty("java.io.tmpdir"));
    }
    return new NettyLoop(
        workerThreads,
        bug -> {
          LoggerFactory.getLogger(NettyLoop.class).error("Stopping on an internal error.", bug);
          Runtime.getRuntime().halt(1);
        });
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    Future<?> scheduled = thread.schedule(() -> guarded(task), delayNanos, TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  @Override
  public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    if (estimatedNanos <= INLINE_NANOS) {
      then.accept(calculation.get());
      return;
    }
    workers.execute(
        () ->
            guarded(
                () -> {
                  T result = calculation.get();
                  run(() -> then.accept(result));
                }));
  }

  /** Runs the task on the owner thread, at once if this is it. A closed loop drops it. */
  public void run(Runnable task) {
    if (thread.inEventLoop()) {
      guarded(task);
      return;
    }
    try {
      thread.execute(() -> guarded(task));
    } catch (RejectedExecutionException e) {
      if (!thread.isShuttingDown()) {
        throw e;
      }
    }
  }

  /** Asks the owner thread a question, from another thread, and waits for the answer. */
  public <T> T ask(Supplier<T> question) {
    try {
      return CompletableFuture.supplyAsync(question, thread).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Runs a task on the owner thread, from another thread, and throws what it throws. */
  public void await(Runnable task) {
    var unused =
        ask(
            () -> {
              task.run();
              return true;
            });
  }

  public NettyServerBuilder carry(NettyServerBuilder server) {
    return server
        .bossEventLoopGroup(group)
        .workerEventLoopGroup(group)
        .withChildOption(ChannelOption.RCVBUF_ALLOCATOR, readBuffer)
        .channelType(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .directExecutor();
  }

  public NettyChannelBuilder carry(NettyChannelBuilder channel) {
    return channel
        .eventLoopGroup(group)
        .withOption(ChannelOption.RCVBUF_ALLOCATOR, readBuffer)
        .channelType(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .directExecutor();
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error bug) {
      onBug.accept(bug);
    }
  }

  @Override
  public void close() {
    workers.shutdownNow();
    var ended = group.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    if (!thread.inEventLoop()) {
      ended.awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
  }
}
