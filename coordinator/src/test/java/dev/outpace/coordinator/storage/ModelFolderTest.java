package dev.outpace.coordinator.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Revision;
import dev.outpace.v1.RevisionId;
import dev.outpace.v1.ScalingSpec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a restart makes of a coordinator's folder. Each {@link #restart} stands for a crash. */
class ModelFolderTest {
  private static final boolean ALONE = true;
  private static final boolean IN_GROUP = false;

  @TempDir Path dir;
  private ModelFolder folder;

  @Test
  void aCatalogueOfFormat2Opens() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("/stored/format-2/catalog")) {
      Files.copy(fixture, dir.resolve("catalog"));
    }
    assertThat(restart(IN_GROUP)).isEmpty();
    Revision stored = folder.revision();
    assertThat(stored.getId().getNumber()).isEqualTo(7);
    assertThat(stored.getId().getChange()).isEqualTo(0x1122334455667788L);
    assertThat(stored.getBase().getNumber()).isEqualTo(6);
    assertThat(stored.getConfirmed()).isTrue();
    assertThat(stored.getEdges()).isEqualTo(6);
    assertThat(stored.getModelsMap()).isEqualTo(Map.of("w", 0x0102030405060708L));
  }

  @Test
  void aReplacementCountsFromItsRenameOn() throws IOException {
    Revision first = storeInGroup("w", 1);
    Revision second = revision(2, Map.of("w", 2L));
    new CatalogFile(dir).write(first.toBuilder().setNext(second).build());
    upload("w", 2);
    assertThat(restart(IN_GROUP)).containsExactly(1L);
    assertThat(folder.revision()).isEqualTo(first);

    new CatalogFile(dir).write(first.toBuilder().setNext(second).build());
    folder.stored(upload("w", 2).version()).commit();
    assertThat(restart(IN_GROUP)).containsExactly(2L);
    assertThat(folder.revision()).isEqualTo(second);
  }

  @Test
  void aDropThatWasBegunIsFinished() throws IOException {
    Revision first = storeInGroup("w", 1);
    new CatalogFile(dir).write(first.toBuilder().setNext(revision(2, Map.of())).build());
    assertThat(restart(IN_GROUP)).isEmpty();
    assertThat(folder.files().list()).isEmpty();
  }

  @Test
  void halfARefillIsNotTakenForACatalogue() throws IOException {
    restart(IN_GROUP);
    Revision whole = revision(5, Map.of("v", 1L, "w", 2L));
    new CatalogFile(dir).write(Revision.newBuilder().setNext(whole).build());
    folder.stored(upload("v", 1).version()).commit();
    assertThat(restart(IN_GROUP)).isEmpty();
    assertThat(folder.revision()).isEqualTo(Revision.getDefaultInstance());
  }

  @Test
  void aCoordinatorThatHasAlwaysBeenAloneStoresNoCatalogueUntilItIsResized() throws IOException {
    restart(ALONE);
    folder.store(revision(0, Map.of("w", 1L)), List.of(upload("w", 1)));
    assertThat(dir.resolve("catalog")).doesNotExist();
    folder.store(folder.revision().toBuilder().setEdges(3).build(), List.of());
    assertThat(restart(IN_GROUP)).containsExactly(1L);
    assertThat(folder.revision().getEdges()).isEqualTo(3);
  }

  @Test
  void whatChangedWhileAloneOutranksTheOthersAfterwards() throws IOException {
    storeInGroup("w", 1);
    restart(ALONE);
    folder.store(folder.revision().toBuilder().putModels("w", 2).build(), List.of(upload("w", 2)));
    assertThat(restart(ALONE)).containsExactly(2L);
    assertThat(restart(IN_GROUP)).containsExactly(2L);
    Revision rejoining = folder.revision();
    assertThat(rejoining.getId().getNumber()).isEqualTo(3);
    restart(IN_GROUP);
    assertThat(folder.revision()).isEqualTo(rejoining);
  }

  @Test
  void modelsThatTheOthersNeverSawAreSetAsideAndNotDeleted() throws IOException {
    restart(ALONE);
    folder.store(revision(0, Map.of("w", 1L)), List.of(upload("w", 1)));
    byte[] own = Files.readAllBytes(folder.files().file("w"));
    restart(IN_GROUP);
    folder.store(revision(9, Map.of("w", 2L)), List.of(upload("w", 2)));
    assertThat(dir.resolve("set-aside/0000000000000001/w.model")).hasBinaryContent(own);
    assertThat(restart(IN_GROUP)).containsExactly(2L);
  }

  @Test
  void aDamagedFileStaysInTheCatalogueUntilItsCopyTakesItsPlace() throws IOException {
    Revision first = storeInGroup("Big", 1);
    Files.writeString(folder.files().file("Big"), "garbage");
    assertThat(restart(IN_GROUP)).isEmpty();
    assertThat(folder.revision()).isEqualTo(first);
    folder.store(first, List.of(upload("Big", 1)));
    assertThat(restart(IN_GROUP)).containsExactly(1L);
  }

  @Test
  void aDamagedFileCanBeDroppedByItsName() throws IOException {
    restart(ALONE);
    Files.writeString(folder.files().file("Big"), "garbage");
    restart(ALONE);
    assertThat(folder.damage("Big")).contains("damaged");
    folder.store(folder.revision().toBuilder().removeModels("Big").build(), List.of());
    assertThat(folder.files().list()).isEmpty();
    assertThat(folder.damage("Big")).isNull();
  }

  private List<Long> restart(boolean alone) throws IOException {
    folder = new ModelFolder(dir, alone);
    return folder.open().stream().map(Model::version).toList();
  }

  private Revision storeInGroup(String name, long version) throws IOException {
    restart(IN_GROUP);
    folder.store(revision(1, Map.of(name, version)), List.of(upload(name, version)));
    return folder.revision();
  }

  private static Revision revision(long number, Map<String, Long> models) {
    return Revision.newBuilder()
        .setId(RevisionId.newBuilder().setNumber(number).setChange(number))
        .setConfirmed(number > 0)
        .putAllModels(models)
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
