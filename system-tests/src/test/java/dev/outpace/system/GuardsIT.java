package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.PATIENCE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.link.Reply;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rights and limits, tried over a socket against the test's own cluster. */
class GuardsIT {
  private static final Weights W = new Weights(Field.INT, 50, 20, 1);
  private final Live live = Live.shared();
  private ManagedChannel socket;

  @BeforeEach
  void dial() throws IOException {
    Address address = live.cluster.endpoint().locate();
    socket =
        Grpc.newChannelBuilderForAddress(
                address.host(), address.port(), InsecureChannelCredentials.create())
            .proxyDetector(target -> null)
            .build();
  }

  @AfterEach
  void reset() throws IOException {
    socket.shutdownNow();
    live.reset();
  }

  @Test
  void eachTokenOpensItsOwnCallsAndNoOthers() throws IOException {
    Set<String> users =
        Set.of("Infer", "Multiply", "ListModels", "DescribeModel", "Connect", "Describe", "Status");
    Set<String> edges = Set.of("Join", "FetchShard");
    List<MethodDescriptor<?, ?>> methods =
        Stream.of(
                AdminGrpc.getServiceDescriptor(),
                EdgesGrpc.getServiceDescriptor(),
                InferenceGrpc.getServiceDescriptor(),
                UsersGrpc.getServiceDescriptor())
            .flatMap(service -> service.getMethods().stream())
            .toList();
    for (MethodDescriptor<?, ?> method : methods) {
      String name = method.getBareMethodName();
      assertThat(outcome(socket, method)).as(name).isEqualTo(Code.UNAUTHENTICATED);
      assertThat(outcome(ClientInterceptors.intercept(socket, Tokens.presenting("stale")), method))
          .as(name)
          .isEqualTo(Code.UNAUTHENTICATED);
      Map<Role, Boolean> allowed =
          Map.of(
              Role.USER,
              users.contains(name),
              Role.EDGE,
              edges.contains(name),
              Role.ADMIN,
              !edges.contains(name));
      for (Role role : Role.values()) {
        Code code = outcome(as(role), method);
        assertThat(code).as("%s by %s", name, role).isNotEqualTo(Code.UNAUTHENTICATED);
        assertThat(code != Code.PERMISSION_DENIED)
            .as("%s by %s", name, role)
            .isEqualTo(allowed.get(role));
      }
    }
  }

  /** How a call without any message ends. */
  private static <Q, A> Code outcome(Channel channel, MethodDescriptor<Q, A> method) {
    CompletableFuture<Code> code = new CompletableFuture<>();
    ClientCall<Q, A> call =
        channel.newCall(method, CallOptions.DEFAULT.withDeadlineAfter(PATIENCE));
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            code.complete(status.getCode());
          }
        },
        new Metadata());
    call.halfClose();
    return code.join();
  }

  @Test
  void healthNeedsNoTokenAndReflectionNeedsOne() throws Exception {
    assertThat(
            HealthGrpc.newBlockingStub(socket)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(ServingStatus.SERVING);
    assertThat(outcome(socket, ServerReflectionGrpc.getServerReflectionInfoMethod()))
        .isEqualTo(Code.UNAUTHENTICATED);
    var call = ServerReflectionGrpc.newBlockingV2Stub(as(Role.USER)).serverReflectionInfo();
    call.write(ServerReflectionRequest.newBuilder().setListServices("").build());
    assertThat(call.read().getListServicesResponse().getServiceList())
        .extracting(service -> service.getName())
        .contains(InferenceGrpc.SERVICE_NAME);
    call.halfClose();
    assertThat(call.hasNext()).isFalse();
  }

  @Test
  void idleHealthWatchesAreBoundedAndKeepNoCheckOut() {
    var health = HealthGrpc.newBlockingStub(socket).withDeadlineAfter(PATIENCE);
    HealthCheckRequest request = HealthCheckRequest.getDefaultInstance();
    Iterator<?> oldest = health.watch(request);
    oldest.next();
    for (int watch = 0; watch < Limits.HEALTH_CALLS; watch++) {
      health.watch(request).next();
    }

    assertThatThrownBy(oldest::next).hasMessageContainingAll("RESOURCE_EXHAUSTED", "the oldest");
    assertThat(health.check(request).getStatus()).isEqualTo(ServingStatus.SERVING);
    assertThatThrownBy(
            () -> health.watch(request.toBuilder().setService("x".repeat(2000)).build()).next())
        .hasMessageContaining("RESOURCE_EXHAUSTED");
  }

  @Test
  void emulationTakesTheAdminToken(@TempDir Path folder) throws IOException {
    RemoteModel model = live.load("m", W, "uncoded");
    Credentials all = live.cluster.endpoint().credentials();
    Credentials own = new Credentials(folder);
    Terms late = Live.delaying(AT_EDGE, Duration.ofMillis(1), 0);
    Files.copy(all.tokenFile(Role.USER), own.tokenFile(Role.USER));

    for (String admin : List.of("", "damaged", "format=1\ntoken=", "format=1\ntoken=stale")) {
      if (!admin.isEmpty()) {
        Files.writeString(own.tokenFile(Role.ADMIN), admin);
      }
      assertThat(refusalOf(own, model, AT_EDGE)).isEmpty();
      assertThat(refusalOf(own, model, late)).contains("DENIED", "copy admin.token");
    }
    Files.copy(all.tokenFile(Role.ADMIN), own.tokenFile(Role.ADMIN), REPLACE_EXISTING);
    assertThat(refusalOf(own, model, late)).isEmpty();
    assertThat(
            refusalOf(
                own,
                model,
                Terms.newBuilder()
                    .setEmulation(
                        Emulation.newBuilder().addAllDelayNanos(Collections.nCopies(100_000, 0L)))
                    .build()))
        .contains("BAD_INPUT", "16 KiB");

    Channel withKey = ClientInterceptors.intercept(socket, Tokens.presenting(all.emulationKey()));
    assertThat(outcome(withKey, AdminGrpc.getInjectMethod())).isEqualTo(Code.UNAUTHENTICATED);
  }

  /** Empty if the query is answered. */
  private String refusalOf(Credentials credentials, RemoteModel model, Terms terms) {
    try (Connection user =
        Connection.open(new Endpoint(live.dir(), List.of(), credentials, false))) {
      user.query(model, model.arithmetic().zeros(1, W.cols()), terms, PATIENCE).join();
      return "";
    } catch (CompletionException e) {
      OutpaceException refusal = (OutpaceException) e.getCause();
      return refusal.reason() + ": " + refusal.getMessage();
    }
  }

  @Test
  void tokensAreTheOwnersAloneAndStayOutOfLogsAndCommandLines() throws IOException {
    StringBuilder visible = new StringBuilder();
    for (var process : live.cluster.processes().entrySet()) {
      visible.append(live.cluster.log(process.getKey(), 10_000));
      visible.append(Files.readString(Path.of("/proc/" + process.getValue().pid() + "/cmdline")));
    }
    assertThat(visible).contains("Listening at", "dev.outpace.cli.Main");
    for (Role role : Role.values()) {
      var credentials = live.cluster.endpoint().credentials();
      assertThat(visible).doesNotContain(credentials.token(role));
      assertThat(Files.getPosixFilePermissions(credentials.tokenFile(role)))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void aBadSpecIsRefusedBeforeAnyRowIsSent() throws Exception {
    ModelSpec spec =
        ModelSpec.newBuilder()
            .setName("m")
            .setField("int")
            .setCols(20)
            .setDesign(Designs.pack(live.load("m", W, "uncoded").design()))
            .build();
    for (String name : List.of("../m", "a/b", "", ".m", "m\n")) {
      assertThat(refusal(spec.toBuilder().setName(name).build())).contains("cannot name a model");
    }
    assertThat(refusal(spec.toBuilder().setCols(Integer.MAX_VALUE).build()))
        .contains("past the limit");
    live.assertExact("m", W, 1, AT_EDGE);
  }

  private String refusal(ModelSpec spec) throws Exception {
    var call = AdminGrpc.newBlockingV2Stub(as(Role.ADMIN)).withDeadlineAfter(PATIENCE).load();
    call.write(LoadPart.newBuilder().setSpec(spec).build());
    Status status =
        catchThrowableOfType(
                StatusException.class,
                () -> {
                  while (call.hasNext()) {
                    call.read();
                  }
                })
            .getStatus();
    assertThat(status.getCode()).isEqualTo(Code.INVALID_ARGUMENT);
    return status.getDescription();
  }

  @Test
  void usersOfOneBatchGetTheirOwnColumnsOnly() throws IOException {
    RemoteModel model = live.load("m", W, "uncoded");
    Terms together = Terms.newBuilder().setGroup(1).setGroupVectors(2).build();
    double[][] x = W.vectors(2);
    try (Connection other = Connection.open(live.cluster.endpoint())) {
      List<Connection> users = List.of(live.connection, other);
      // The wait for a whole group is bounded, so a busy machine may need a second try.
      await()
          .atMost(PATIENCE)
          .until(
              () -> {
                List<CompletableFuture<Reply>> replies = new ArrayList<>();
                for (int i = 0; i < 2; i++) {
                  replies.add(
                      users
                          .get(i)
                          .query(
                              model,
                              model.scaling().split(x[i], "x").matrix(),
                              together,
                              PATIENCE));
                }
                for (int i = 0; i < 2; i++) {
                  assertThat(
                          model
                              .scaling()
                              .combine(model.scaling().split(x[i], "x"), replies.get(i).join().y()))
                      .isEqualTo(W.times(x)[i]);
                }
                return replies.get(0).join().trace().getVectors() == 2;
              });
    }
  }

  @Test
  void overloadIsRefusedAndAVanishedUserFreesWhatItHeld() throws IOException {
    RemoteModel model = live.load("m", W, "uncoded");
    // Narrower queries would share their batches.
    var x = model.arithmetic().zeros(Limits.BATCH_VECTORS, W.cols());
    try (Connection greedy = Connection.open(live.cluster.endpoint())) {
      CompletableFuture<Reply> last = null;
      for (int i = 0; i < 300; i++) {
        last = greedy.query(model, x, Live.silencing(AT_EDGE, 0), PATIENCE);
      }
      assertThat(last)
          .failsWithin(PATIENCE)
          .withThrowableThat()
          .havingCause()
          .withMessageContaining("256 batches")
          .matches(
              error -> ((OutpaceException) error).reason() == OutpaceException.Reason.OVERLOADED);
    }
    await()
        .atMost(PATIENCE)
        .ignoreException(OutpaceException.class)
        .untilAsserted(() -> live.assertExact("m", W, 40, AT_EDGE));
    assertThat(
            live.connection.query(
                model,
                model.arithmetic().zeros(Limits.BATCH_VECTORS + 1, W.cols()),
                AT_EDGE,
                PATIENCE))
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("from 1 to 1024");
  }

  @Test
  void aUserThatReadsNothingCostsTheOthersNothing() throws Exception {
    Weights tall = new Weights(Field.INT, 100_000, 2, 2);
    RemoteModel model = live.load("tall", tall, "uncoded");
    // It asks for no answer. A blocking stub would ask for one and park it, buffers and all, in a
    // queue that only its next call empties; abandoned, it leaks them.
    var frozen = as(Role.USER).newCall(UsersGrpc.getConnectMethod(), CallOptions.DEFAULT);
    frozen.start(new ClientCall.Listener<>() {}, new Metadata());
    Query query =
        Query.newBuilder()
            .setVersion(model.version())
            .setX(Matrices.pack(model.arithmetic().zeros(10, 2)))
            .setTimeoutNanos(PATIENCE.toNanos())
            .build();
    for (int i = 0; i < 16; i++) {
      frozen.sendMessage(query);
      live.assertExact("tall", tall, 1, AT_EDGE);
    }
  }

  private Channel as(Role role) throws IOException {
    return ClientInterceptors.intercept(
        socket, Tokens.presenting(live.cluster.endpoint().credentials().token(role)));
  }
}
