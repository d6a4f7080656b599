package dev.outpace.client.process;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.link.Reply;
import dev.outpace.v1.UserOrder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What one user, or one gateway, has to itself: a connection, and a decoder for each model.
 *
 * @param crowded whether it decodes in turn with other devices of this process
 */
record Device(Connection connection, List<RemoteModel> models, boolean crowded) {
  /** Sends one query. The future never fails, and completes on the network thread. */
  CompletableFuture<Exchange> send(UserOrder.Send order, Vectors vectors, long intendedNanos) {
    RemoteModel model = models.get(order.getModel());
    Duration timeout = Duration.ofNanos(order.getTimeoutNanos());
    long sentNanos = System.nanoTime();
    CompletableFuture<Reply> answer;
    try {
      answer = connection.query(model, vectors.x(), order.getTerms(), timeout);
    } catch (OutpaceException e) {
      answer = CompletableFuture.failedFuture(e);
    }
    return answer.handle(
        (reply, error) ->
            new Exchange(
                vectors,
                model.scaling().storedRows(),
                crowded,
                intendedNanos,
                sentNanos,
                System.nanoTime(),
                reply,
                error));
  }
}
