package dev.outpace.deploy;

import dev.outpace.deploy.resize.Resize;
import java.io.Closeable;
import java.io.IOException;

/**
 * The processes of the edge nodes during a resize; see {@link Resize.Actions} for the steps. Where
 * they are someone else's to start and stop, there is nothing to do.
 */
interface ResizedNodes extends Closeable {
  default void start() throws IOException {}

  /** Throws with the cause if a node that has just been started has ended. */
  default void checkStarted() throws IOException {}

  default void keep() throws IOException {}

  default void sized() throws IOException {}

  default void stop() throws IOException {}

  /** Ends the nodes that were started and not kept. */
  @Override
  default void close() throws IOException {}
}
