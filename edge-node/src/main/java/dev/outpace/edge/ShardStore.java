package dev.outpace.edge;

import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ShardHeader;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's shards on disk: a header, then the rows in strips. For one thread at a time. */
final class ShardStore {
  private static final Logger LOG = LoggerFactory.getLogger(ShardStore.class);

  private final Path folder;
  private final int node;
  private final ShardHeap heap;
  private final Map<Long, IncomingShard> incoming = new HashMap<>();

  ShardStore(Path folder, int node, ShardHeap heap) {
    this.heap = heap;
    this.folder = folder;
    this.node = node;
  }

  String name() {
    return NodeNames.of(node);
  }

  ShardHeap heap() {
    return heap;
  }

  /** The stored shard, or empty if there is none or it is damaged. Tells of the bytes it reads. */
  Optional<LoadedShard> read(long version, IntConsumer progress) throws IOException {
    Path file = file(version);
    if (incoming.containsKey(version) || !Files.exists(file)) {
      return Optional.empty();
    }
    try (RecordReader reader = new RecordReader(file)) {
      ShardHeader header = reader.read(ShardHeader.parser());
      if (header.getNode() != node || header.getSpec().getVersion() != version) {
        throw new DamagedFileException(file, "it belongs to another node or model");
      }
      ShardAssembly assembly = new ShardAssembly(header, heap);
      while (!assembly.complete()) {
        Packed strip = reader.read(Packed.parser());
        assembly.add(strip);
        progress.accept(strip.getEntries().size());
      }
      LoadedShard held = assembly.finish();
      LOG.info("Read the shard of '{}' for {} from disk.", header.getSpec().getName(), name());
      return Optional.of(held);
    } catch (DamagedFileException e) {
      LOG.warn("{} is damaged, and will be rebuilt.", file);
      return Optional.empty();
    }
  }

  /** The shard as far as it has arrived, in this transfer or in earlier ones. */
  IncomingShard incoming(long version) throws IOException {
    IncomingShard shard = incoming.get(version);
    if (shard == null) {
      shard = new IncomingShard(file(version), version, node, heap);
      incoming.put(version, shard);
    }
    return shard;
  }

  /** Makes a shard that has wholly arrived durable. */
  LoadedShard commit(long version) throws IOException {
    try (IncomingShard shard = incoming(version)) {
      incoming.remove(version);
      return shard.finish();
    }
  }

  /** Forgets what has arrived of a shard, or has been read of it. */
  void giveUp(long version) {
    heap.release(version);
    IncomingShard shard = incoming.remove(version);
    if (shard != null) {
      try {
        shard.close();
      } catch (IOException e) {
        LOG.warn("Could not remove part of a shard: {}", IoErrors.describe(e));
      }
    }
  }

  void keepOnly(Set<Long> versions) throws IOException {
    List.copyOf(incoming.keySet()).stream()
        .filter(version -> !versions.contains(version))
        .forEach(this::giveUp);
    heap.keepOnly(versions);
    List<Path> kept = versions.stream().map(this::file).toList();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.shard")) {
      for (Path file : files) {
        if (!kept.contains(file)) {
          Files.delete(file);
        }
      }
    }
  }

  private Path file(long version) {
    return folder.resolve(Ids.show(version) + ".shard");
  }
}
