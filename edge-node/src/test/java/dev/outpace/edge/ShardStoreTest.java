package dev.outpace.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardStoreTest {
  private static final long VERSION = 7;
  private static final int COLS = 3;

  @TempDir private Path folder;
  private ShardStore store;

  @BeforeEach
  void open() {
    store = new ShardStore(folder, 0, new ShardHeap(new SharedHeap(1 << 30, () -> 1)));
  }

  @Test
  void aTransferCanGoOnFromAnyByteAndIsStoredWhole() throws IOException {
    Matrix rows = Arithmetic.PRIME.random(10, COLS, new SplittableRandom(1));
    ByteString header = header(new IdentitySpec(10), 10);
    while (!store.incoming(VERSION).complete()) {
      // Each part is a transfer of its own, which knows only what the node asks for.
      ShardRequest asked = store.incoming(VERSION).request().build();
      int height = asked.getHasHeader() ? Math.min(4, 10 - asked.getFromRow()) : 0;
      Matrix strip = rows.rowRange(asked.getFromRow(), asked.getFromRow() + height);
      ByteString record = asked.getHasHeader() ? Matrices.pack(strip).getEntries() : header;
      store.incoming(VERSION).add(part(record, height, asked.getFromByte(), 7));
    }
    store.commit(VERSION);
    Matrix x = Arithmetic.PRIME.random(2, COLS, new SplittableRandom(2));
    assertThat(stored().shard().begin(x).rows(0, 10)).isEqualTo(x.timesTransposed(rows));
  }

  @Test
  void anEmptyQueueIsAShardOfNoRowsWhoseHeaderMayTakeMegabytes() throws IOException {
    Generator.Builder generator = Generator.builder(1000);
    for (int row = 0; row < 1000; row++) {
      for (int col = 0; col < 400; col++) {
        generator.add((row + col) % 1000, 1_000_000_000 + row * col);
      }
      generator.endRow();
    }
    CodeSpec code = new GeneratorSpec(generator.build(), 1);
    ByteString header = header(code, 0);
    assertThat(header.size()).isGreaterThan(2 << 20);
    receiveHeader(header);
    store.commit(VERSION);
    assertThat(stored().shard().rows()).isZero();
    assertThat(stored().design().code()).isEqualTo(code);
  }

  @Test
  void buildingTablesCountsAsProgressAndOnlyWhileItLasts() throws IOException {
    SharedHeap heap = store.heap().shared();
    receiveHeader(header(new LtSpec(2000, 3000, 50, 0.05, 1), 0));
    store.commit(VERSION);
    long built = heap.buildingNanos();
    assertThat(built).isPositive();
    assertThat(heap.buildingNanos()).isEqualTo(built);

    heap.build(() -> assertThat(heap.buildingNanos()).isGreaterThan(built));
  }

  @Test
  void tablesThatDoNotFitAreNotBuilt() throws IOException {
    store = new ShardStore(folder, 0, new ShardHeap(new SharedHeap(48 << 20, () -> 1)));
    receiveHeader(header(new LtSpec(200_000, 300_000, 500, 0.05, 1), 0));
    assertThat(store.commit(VERSION).decoder()).isNull();
  }

  @Test
  void nodesOfOneProcessShareTheTablesAndTogetherPromiseNoMoreThanItsHeap() throws IOException {
    ShardHeap alone = store.heap();
    SharedHeap shared = new SharedHeap(1 << 30, () -> 2);
    ByteString header = header(new LtSpec(2000, 3000, 50, 0.05, 1), 0);
    List<LoadedShard> held = new ArrayList<>();
    for (String name : List.of("one", "other")) {
      store = new ShardStore(Files.createDirectory(folder.resolve(name)), 0, new ShardHeap(shared));
      assertThat(store.heap().spareBytes()).isEqualTo(alone.spareBytes() / 2);
      assertThat(store.heap().roomBytes()).isEqualTo(alone.roomBytes() / 2);
      receiveHeader(header);
      held.add(store.commit(VERSION));
    }
    assertThat(held.get(0).decoder()).isNotNull().isSameAs(held.get(1).decoder());
  }

  @Test
  void aShardThatIsNoLongerWantedGivesBackItsHeapAndLeavesNoFile() throws IOException {
    long spare = store.heap().spareBytes();
    receiveHeader(header(new IdentitySpec(10_000), 10_000));
    assertThat(store.heap().spareBytes()).isLessThan(spare - 10_000 * COLS * 4);
    store.keepOnly(Set.of());
    assertThat(store.heap().spareBytes()).isEqualTo(spare);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aTransferThatFallsSilentIsGivenUp() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        IncomingShard shard = store.incoming(VERSION)) {
      ManagedChannel channel =
          Grpc.newChannelBuilderForAddress(
                  "127.0.0.1", silent.getLocalPort(), InsecureChannelCredentials.create())
              .build();
      ShardDownload download = new ShardDownload(Duration.ofMillis(100), () -> true, bytes -> {});
      assertThatThrownBy(() -> download.fill(shard, EdgesGrpc.newStub(channel)))
          .hasMessageContaining("gone silent");
      channel.shutdownNow();
    }
  }

  private LoadedShard stored() throws IOException {
    return store.read(VERSION, bytes -> {}).orElseThrow();
  }

  private void receiveHeader(ByteString header) throws IOException {
    for (int from = 0; from < header.size(); from += 1 << 16) {
      store.incoming(VERSION).add(part(header, 0, from, 1 << 16));
    }
  }

  /** For the first of two nodes, which holds the first symbols. The other holds them all. */
  private static ByteString header(CodeSpec code, int queueSymbols) {
    int[][] queues = {
      IntStream.range(0, queueSymbols).toArray(), IntStream.range(0, code.symbols()).toArray()
    };
    Design design =
        new Design(
            "test",
            code.sourceSymbols(),
            2,
            code,
            new ListedLayout(queues),
            new DecodableRule(),
            null);
    ShardHeader.Builder header = ShardHeader.newBuilder();
    header
        .getSpecBuilder()
        .setName("m")
        .setVersion(VERSION)
        .setField("int")
        .setCols(COLS)
        .setDesign(Designs.pack(design));
    return header.build().toByteString();
  }

  private static ShardPart part(ByteString record, int rows, int from, int mostBytes) {
    return ShardPart.newBuilder()
        .setPiece(record.substring(from, Math.min(record.size(), from + mostBytes)))
        .setRecordBytes(record.size())
        .setRows(rows)
        .build();
  }
}
