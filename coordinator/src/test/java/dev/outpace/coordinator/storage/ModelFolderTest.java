package dev.outpace.coordinator.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.RevisionRules;
import dev.outpace.runtime.store.NewerFormatException;
import dev.outpace.runtime.store.RecordReader;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.ScalingSpec;
import dev.outpace.v1.SetAsideFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a restart makes of a coordinator's folder. Each {@link #restart} stands for a crash. */
class ModelFolderTest {
  private static final long CLUSTER = 0x0a0b0c0d0e0f1011L;

  @TempDir Path dir;
  private ModelFolder folder;
  private Revision opened;

  @Test
  void aCatalogueOfFormat2Opens() throws IOException {
    install("format-2");
    assertThat(restart()).isEmpty();
    assertThat(opened.getId().getNumber()).isEqualTo(7);
    assertThat(opened.getId().getChange()).isEqualTo(0x1122334455667788L);
    assertThat(opened.getBase().getNumber()).isEqualTo(6);
    assertThat(opened.getConfirmed()).isTrue();
    assertThat(opened.getEdges()).isEqualTo(6);
    assertThat(opened.getModelsMap()).isEqualTo(Map.of("w", 0x0102030405060708L));
  }

  @Test
  void aCatalogueOfFormat3OpensAndIsRefusedByAReaderOfFormat2() throws IOException {
    install("format-3");
    restart();
    assertThat(opened).isEqualTo(shared(7, Map.of("w", 2L), 1L).toBuilder().setEdges(6).build());
    byte[] fixture = Files.readAllBytes(dir.resolve("catalog"));
    folder.store(opened, List.of());
    assertThat(dir.resolve("catalog")).hasBinaryContent(fixture);
    try (RecordReader earlier = new RecordReader(dir.resolve("catalog"), 2)) {
      assertThatThrownBy(() -> earlier.read(Revision.parser()))
          .isInstanceOf(NewerFormatException.class);
    }
  }

  @Test
  void theFilesOfAFormat2CoordinatorThatRanAloneOutrankItsListAndTheOthers() throws IOException {
    restart();
    folder.stored(upload("w", 2).version()).commit();
    RevisionId left = RevisionId.newBuilder().setNumber(4).setChange(99).build();
    writeFormat2(
        Revision.newBuilder()
            .setId(left)
            .setConfirmed(true)
            .setAlone(true)
            .setEdges(3)
            .putAllModels(Map.of("w", 1L, "dropped", 3L)));
    assertThat(restart()).containsExactly(2L);
    assertThat(opened.getModelsMap()).isEqualTo(Map.of("w", 2L));
    assertThat(opened.getEdges()).isEqualTo(3);
    assertThat(opened.getId().getNumber()).as("past what the nodes have witnessed").isEqualTo(6);
    assertThat(opened.getRetiredList()).as("nothing shows that a user removed them").isEmpty();
  }

  @Test
  void aFormat2CoordinatorThatWasOnlyResizedKeepsItsSizeAndItsFiles() throws IOException {
    restart();
    folder.stored(upload("w", 2).version()).commit();
    writeFormat2(Revision.newBuilder().setEdges(3).putModels("dropped", 1));
    assertThat(restart()).containsExactly(2L);
    assertThat(opened).isEqualTo(Revision.newBuilder().setEdges(3).putModels("w", 2).build());
  }

  @Test
  void aReplacementCountsFromItsRenameOn() throws IOException {
    Revision first = storeShared("w", 1);
    Revision second = shared(2, Map.of("w", 2L), 1L);
    new CatalogFile(dir).write(first.toBuilder().setNext(second).build());
    upload("w", 2);
    assertThat(restart()).containsExactly(1L);
    assertThat(opened).isEqualTo(first);

    new CatalogFile(dir).write(first.toBuilder().setNext(second).build());
    folder.stored(upload("w", 2).version()).commit();
    assertThat(restart()).containsExactly(2L);
    assertThat(opened).isEqualTo(second);
  }

  @Test
  void aDropThatWasBegunIsFinished() throws IOException {
    Revision first = storeShared("w", 1);
    new CatalogFile(dir).write(first.toBuilder().setNext(shared(2, Map.of(), 1L)).build());
    assertThat(restart()).isEmpty();
    assertThat(folder.files().list()).isEmpty();
    assertThat(folder.setAside().list()).isEmpty();
  }

  @Test
  void halfARefillStillNamesTheModelsThatItLacks() throws IOException {
    restart();
    Revision whole = shared(5, Map.of("v", 1L, "w", 2L));
    new CatalogFile(dir).write(Revision.newBuilder().setNext(whole).build());
    folder.stored(upload("v", 1).version()).commit();
    assertThat(restart()).containsExactly(1L);
    assertThat(opened).isEqualTo(whole);
  }

  @Test
  void onlyARetiredVersionIsDeleted() throws IOException {
    storeShared("w", 1);
    byte[] unknownToTheOthers = Files.readAllBytes(folder.files().file("w"));
    folder.store(shared(2, Map.of("w", 2L)), List.of(upload("w", 2)));
    folder.store(shared(3, Map.of("w", 3L), 2L), List.of(upload("w", 3)));
    folder.store(shared(4, Map.of(), 2L, 3L), List.of());
    assertThat(folder.files().list()).isEmpty();
    assertThat(folder.setAside().list())
        .extracting(SetAsideFile::getId, SetAsideFile::getModel)
        .containsExactly(tuple("0000000000000001", "w"));
    assertThat(folder.setAside().file("0000000000000001")).hasBinaryContent(unknownToTheOthers);

    assertThatThrownBy(() -> folder.setAside().discard("../models")).isInstanceOf(Refusal.class);
    folder.setAside().discard("0000000000000001");
    assertThat(dir.resolve("set-aside")).isEmptyDirectory();
  }

  @Test
  void aReplacedFileIsKeptWhileItsSuccessorCannotBeHad() throws IOException {
    storeShared("w", 1);
    folder.store(shared(2, Map.of("w", 2L), 1L), List.of());
    assertThat(folder.setAside().list()).hasSize(1);
  }

  @Test
  void aFileThatIsSetAsideTwiceOverwritesNothing() throws IOException {
    storeShared("w", 1);
    folder.store(shared(2, Map.of()), List.of());
    folder.store(shared(3, Map.of("w", 1L)), List.of(upload("w", 1)));
    folder.store(shared(4, Map.of()), List.of());
    assertThat(folder.setAside().list())
        .extracting(SetAsideFile::getId)
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aFileThatAUserAddsIsServedOnlyIfNoOtherCoordinatorHasASay() throws IOException {
    Revision first = storeShared("w", 1);
    folder.stored(upload("v", 2).version()).commit();
    assertThat(restart()).containsExactly(1L);
    assertThat(folder.setAside().list()).extracting(SetAsideFile::getModel).containsExactly("v");

    folder.store(RevisionRules.successor(first, 2, 2, false).addRetired(3).build(), List.of());
    folder.stored(upload("v", 3).version()).commit();
    assertThat(restart()).containsExactlyInAnyOrder(1L, 3L);
    assertThat(opened.getId().getNumber()).isEqualTo(3);
    assertThat(opened.getRetiredList()).isEmpty();
  }

  @Test
  void aDamagedFileStaysInTheCatalogueUntilItsCopyTakesItsPlace() throws IOException {
    Revision first = storeShared("Big", 1);
    Files.writeString(folder.files().file("Big"), "garbage");
    assertThat(restart()).isEmpty();
    assertThat(opened).isEqualTo(first);
    folder.store(first, List.of(upload("Big", 1)));
    assertThat(restart()).containsExactly(1L);
  }

  @Test
  void aDamagedFileCanBeDroppedByItsName() throws IOException {
    restart();
    Files.writeString(folder.files().file("Big"), "garbage");
    restart();
    assertThat(folder.damagedFile("Big")).isPresent();
    folder.store(shared(1, Map.of(), opened.getModelsOrThrow("Big")), List.of());
    assertThat(folder.files().list()).isEmpty();
    assertThat(folder.setAside().list()).isEmpty();
    assertThat(folder.damagedFile("Big")).isEmpty();
  }

  private List<Long> restart() throws IOException {
    folder = new ModelFolder(dir);
    ModelFolder.Contents found = folder.open();
    opened = found.revision();
    return found.models().stream().map(Model::version).toList();
  }

  private void install(String format) throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("/stored/" + format + "/catalog")) {
      Files.copy(fixture, dir.resolve("catalog"));
    }
  }

  private void writeFormat2(Revision.Builder revision) throws IOException {
    try (OutputStream out = Files.newOutputStream(dir.resolve("catalog"))) {
      new RecordWriter(out, 2).write(revision.build());
    }
  }

  private Revision storeShared(String name, long version) throws IOException {
    restart();
    Revision first = shared(1, Map.of(name, version));
    folder.store(first, List.of(upload(name, version)));
    return first;
  }

  private static Revision shared(long number, Map<String, Long> models, Long... retired) {
    RevisionId.Builder id = RevisionId.newBuilder().setCluster(CLUSTER).setLastShared(number);
    return Revision.newBuilder()
        .setId(id.setNumber(number).setChange(number))
        .setConfirmed(true)
        .putAllModels(models)
        .addAllRetired(List.of(retired))
        .build();
  }

  private Model upload(String name, long version) throws IOException {
    Design design =
        new Design(
            "uncoded",
            2,
            1,
            new IdentitySpec(2),
            new CyclicLayout(2),
            new CountsRule(2, 2, true),
            null);
    ModelSpec.Builder spec = ModelSpec.newBuilder().setName(name).setVersion(version);
    spec.setField("int").setCols(2).setDesign(Designs.pack(design));
    try (ModelWriter writer = folder.files().create(spec.build())) {
      writer.add(Arithmetic.PRIME.random(2, 2, new SplittableRandom(version)));
      StoredModel stored = writer.finish(ScalingSpec.getDefaultInstance());
      folder.add(stored);
      return stored.prepare(LoadProgress.NONE);
    }
  }
}
