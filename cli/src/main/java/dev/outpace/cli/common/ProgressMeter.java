package dev.outpace.cli.common;

import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on stderr, drawn only when the launcher found a terminal there. */
public final class ProgressMeter implements AutoCloseable {
  private final @Nullable ProgressBar bar;

  /** For work that has no steps to count, and is told by {@link #reach}. */
  public ProgressMeter(String task) {
    this(task, 100);
  }

  public ProgressMeter(String task, long total) {
    bar =
        Boolean.getBoolean("outpace.terminal")
            ? new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(500)
                .setConsumer(new ConsoleProgressBarConsumer(System.err, 79))
                .build()
            : null;
  }

  public void stepTo(long done) {
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  /** Moves on to this share of the whole. The bar is full only at 1, and never goes back. */
  public void reach(double share) {
    if (bar != null) {
      bar.stepTo(Math.max(bar.getCurrent(), (long) (share * (double) bar.getMax())));
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
