package dev.outpace.cli.bench;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.lab.run.Observer;
import org.jspecify.annotations.Nullable;

/** Shows how an experiment is getting on. */
public final class TerminalObserver implements Observer {
  private @Nullable ProgressMeter progress;

  @Override
  public void notice(String sentence) {
    end();
    Console.notice(sentence);
  }

  @Override
  public void begin(String stage, long steps) {
    end();
    if (!Boolean.getBoolean("outpace.terminal")) {
      Console.notice(stage + "...");
    }
    progress = new ProgressMeter(stage, steps);
  }

  @Override
  public void reached(long step) {
    if (progress != null) {
      progress.stepTo(step);
    }
  }

  @Override
  public void end() {
    if (progress != null) {
      progress.close();
      progress = null;
    }
  }
}
