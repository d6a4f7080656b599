package dev.outpace.edge;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's shards on disk: a header, then the rows in strips. For one thread at a time. */
final class ShardStore {
  private static final Logger LOG = LoggerFactory.getLogger(ShardStore.class);

  private interface Strips {
    Packed next() throws IOException;
  }

  private final Path folder;
  private final int node;

  ShardStore(Path folder, int node) {
    this.folder = folder;
    this.node = node;
  }

  /** The stored shard, or empty if there is none or it is damaged. */
  Optional<LoadedShard> read(long version) throws IOException {
    Path file = file(version);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (RecordReader reader = new RecordReader(file)) {
      ShardHeader header = reader.read(ShardHeader.parser());
      if (header.getNode() != node || header.getSpec().getVersion() != version) {
        throw new DamagedFileException(file, "it belongs to another node or model");
      }
      LoadedShard held = assemble(header, () -> reader.read(Packed.parser()));
      LOG.info("Read the shard of '{}' from disk.", header.getSpec().getName());
      return Optional.of(held);
    } catch (DamagedFileException e) {
      LOG.warn("{} is damaged, and will be rebuilt.", file);
      return Optional.empty();
    }
  }

  /** Stores a shard as it arrives, and returns once it is durable. */
  LoadedShard receive(Iterator<ShardPart> parts) throws IOException {
    ShardHeader header = parts.next().getHeader();
    try (PendingFile file = new PendingFile(file(header.getSpec().getVersion()))) {
      RecordWriter writer =
          new RecordWriter(file.out(), Designs.format(header.getSpec().getDesign()));
      writer.write(header);
      LoadedShard held =
          assemble(
              header,
              () -> {
                Packed strip = parts.next().getRows();
                writer.write(strip);
                return strip;
              });
      file.commit();
      LOG.info("Received the shard of '{}'.", header.getSpec().getName());
      return held;
    }
  }

  void keepOnly(Set<Long> versions) throws IOException {
    List<Path> kept = versions.stream().map(this::file).toList();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.shard")) {
      for (Path file : files) {
        if (!kept.contains(file)) {
          Files.delete(file);
        }
      }
    }
  }

  private static LoadedShard assemble(ShardHeader header, Strips strips) throws IOException {
    Design design = Designs.unpack(header.getSpec().getDesign());
    Arithmetic arithmetic = Field.parse(header.getSpec().getField()).arithmetic();
    int cols = header.getSpec().getCols();
    long bytes = arithmetic.byteSize(design.queueRows(header.getNode()), cols);
    if (!Heap.hasRoomFor(bytes)) {
      throw new IOException(
          "Its heap has no room for a shard of %d MiB; drop a model, or raise -Xmx in OUTPACE_EDGE_JAVA_OPTS."
              .formatted(bytes >> 20));
    }
    Shard shard = Kernel.best().newShard(arithmetic, design.queueRows(header.getNode()), cols);
    for (int row = 0; row < shard.rows(); ) {
      Matrix strip = Matrices.unpack(strips.next(), arithmetic);
      shard.put(row, strip);
      row += strip.rows();
    }
    Decoder decoder = new Decoder(design, arithmetic);
    decoder.prepare();
    return new LoadedShard(shard, decoder);
  }

  private Path file(long version) {
    return folder.resolve(Ids.show(version) + ".shard");
  }
}
