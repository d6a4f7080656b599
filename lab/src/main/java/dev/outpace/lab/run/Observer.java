package dev.outpace.lab.run;

/** Told how an experiment is getting on. In a closed loop, it is called between requests only. */
public interface Observer {
  void notice(String sentence);

  /** A stage begins, and ends the one before it. */
  void begin(String stage, long steps);

  void reached(long step);

  /** No stage is under way any more. */
  void end();
}
