package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.netty.shaded.io.netty.buffer.ByteBufUtil;
import io.grpc.netty.shaded.io.netty.buffer.UnpooledByteBufAllocator;
import io.grpc.netty.shaded.io.netty.util.ResourceLeakDetector;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a test class after which a Netty buffer of this JVM turns out never to have been released.
 * Netty learns of a leak only once the buffer is garbage, so the class that fails may be later than
 * the one at fault; the message has the stack that made the buffer. JUnit applies this to all
 * classes.
 */
public final class LeakCheck implements AfterAllCallback {
  private static final BlockingQueue<String> LEAKS = new LinkedBlockingQueue<>();

  static {
    // Recording a stack at every use of a buffer would slow the tests several times over.
    System.getProperties()
        .putIfAbsent("io.grpc.netty.shaded.io.netty.leakDetection.targetRecords", "0");
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
    ByteBufUtil.setLeakListener((type, records) -> LEAKS.add(records));
  }

  @Override
  public void afterAll(ExtensionContext context) throws InterruptedException {
    assertThat(takeLeaks()).as("Netty buffers that were never released").isEmpty();
  }

  /** The leaks since the last call. */
  private static List<String> takeLeaks() throws InterruptedException {
    // Once the second round is announced, all that the first one collected has been too.
    collectGarbage();
    collectGarbage();
    // Netty looks for leaks whenever it makes a buffer.
    UnpooledByteBufAllocator.DEFAULT.directBuffer(1).release();
    List<String> leaks = new ArrayList<>();
    LEAKS.drainTo(leaks);
    return leaks;
  }

  private static void collectGarbage() throws InterruptedException {
    ReferenceQueue<Object> collected = new ReferenceQueue<>();
    Reference<Object> marker = new PhantomReference<>(new Object(), collected);
    try {
      do {
        System.gc();
      } while (collected.remove(100) == null);
    } finally {
      Reference.reachabilityFence(marker);
    }
  }
}
