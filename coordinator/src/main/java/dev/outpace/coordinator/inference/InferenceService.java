package dev.outpace.coordinator.inference;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.v1.DescribeModelRequest;
import dev.outpace.v1.DropModelReply;
import dev.outpace.v1.DropModelRequest;
import dev.outpace.v1.InferReply;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.ListModelsReply;
import dev.outpace.v1.ListModelsRequest;
import dev.outpace.v1.LoadModelPart;
import dev.outpace.v1.LoadModelReply;
import dev.outpace.v1.ModelDescription;
import dev.outpace.v1.MultiplyReply;
import dev.outpace.v1.MultiplyRequest;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.InputStream;
import java.util.function.BooleanSupplier;

/**
 * The service for any language: plain numbers in, plain numbers out. Only {@code Multiply} runs on
 * the loop.
 */
public final class InferenceService implements BindableService {
  private final Backend server;
  private final LoadModelCall.Shared loads;
  private final Traffic traffic;
  private final BooleanSupplier draining;

  public InferenceService(LoadModelCall.Shared loads, Traffic traffic, BooleanSupplier draining) {
    this.traffic = traffic;
    this.server = loads.server();
    this.loads = loads;
    this.draining = draining;
  }

  /** The service as generated, but for the parser of its requests. */
  @Override
  public ServerServiceDefinition bindService() {
    var generated = InferenceGrpc.getInferMethod();
    var infer = generated.toBuilder(new Parser(), generated.getResponseMarshaller()).build();
    var list = InferenceGrpc.getListModelsMethod();
    var describe = InferenceGrpc.getDescribeModelMethod();
    var multiply = InferenceGrpc.getMultiplyMethod();
    var load = InferenceGrpc.getLoadModelMethod();
    var drop = InferenceGrpc.getDropModelMethod();
    ServiceDescriptor service =
        ServiceDescriptor.newBuilder(InferenceGrpc.SERVICE_NAME)
            .setSchemaDescriptor(InferenceGrpc.getServiceDescriptor().getSchemaDescriptor())
            .addMethod(infer)
            .addMethod(list)
            .addMethod(describe)
            .addMethod(multiply)
            .addMethod(load)
            .addMethod(drop)
            .build();
    return ServerServiceDefinition.builder(service)
        .addMethod(infer, ServerCalls.asyncUnaryCall(this::infer))
        .addMethod(list, ServerCalls.asyncUnaryCall(this::listModels))
        .addMethod(describe, ServerCalls.asyncUnaryCall(this::describeModel))
        .addMethod(multiply, ServerCalls.asyncBidiStreamingCall(this::multiply))
        .addMethod(load, ServerCalls.asyncBidiStreamingCall(this::loadModel))
        .addMethod(drop, ServerCalls.asyncUnaryCall(this::dropModel))
        .build();
  }

  private final class Parser implements MethodDescriptor.Marshaller<ParsedInferRequest> {
    @Override
    public ParsedInferRequest parse(InputStream message) {
      return ParsedInferRequest.parse(message, new CallMemory(server.core().memory()));
    }

    @Override
    public InputStream stream(ParsedInferRequest request) {
      throw new UnsupportedOperationException("A server sends no requests.");
    }
  }

  private void infer(ParsedInferRequest request, StreamObserver<InferReply> reply) {
    Handlers.attempt(
        reply,
        () -> {
          if (draining.getAsBoolean()) {
            throw new Refusal(
                Status.Code.UNAVAILABLE, "The coordinator is stopping; try again when it is back.");
          }
          InferCall.start(server, request, (ServerCallStreamObserver<InferReply>) reply);
        });
  }

  private StreamObserver<MultiplyRequest> multiply(StreamObserver<MultiplyReply> replies) {
    return new MultiplyStream(
        server, (ServerCallStreamObserver<MultiplyReply>) replies, traffic, draining);
  }

  private void describeModel(DescribeModelRequest request, StreamObserver<ModelDescription> reply) {
    Handlers.answer(
        reply,
        () -> {
          var unused = server.store().named(request.getModel());
          return server.loop().ask(() -> ModelDescriptions.of(server.core(), request.getModel()));
        });
  }

  private StreamObserver<LoadModelPart> loadModel(StreamObserver<LoadModelReply> replies) {
    return new LoadModelCall(loads, (ServerCallStreamObserver<LoadModelReply>) replies);
  }

  private void dropModel(DropModelRequest request, StreamObserver<DropModelReply> reply) {
    Handlers.answer(
        reply,
        () -> {
          server.store().drop(request.getModel());
          return DropModelReply.getDefaultInstance();
        });
  }

  private void listModels(ListModelsRequest request, StreamObserver<ListModelsReply> reply) {
    Handlers.answer(
        reply,
        () ->
            ListModelsReply.newBuilder()
                .addAllModels(server.loop().ask(server.core()::models))
                .build());
  }
}
