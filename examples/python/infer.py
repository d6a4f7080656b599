"""Prints W x for one vector, with nothing from Outpace but inference.proto.

Usage: infer.py CLUSTER_DIR MODEL VALUE...
docs/clients.md shows how to generate inference_pb2.
"""

import sys
from pathlib import Path

import grpc
import inference_pb2


def setting(file: Path, key: str) -> str:
    return dict(line.split("=", 1) for line in file.read_text().splitlines())[key]


def open_channel(cluster: Path) -> grpc.Channel:
    address = setting(cluster / "coordinator.address", "address")
    options: list[tuple[str, object]] = [
        ("grpc.max_receive_message_length", -1),
        ("grpc.enable_http_proxy", 0),
    ]
    certificate = cluster / "credentials" / "tls.crt"
    if not certificate.exists():
        return grpc.insecure_channel(address, options)
    options.append(("grpc.ssl_target_name_override", "outpace"))
    trust = grpc.ssl_channel_credentials(certificate.read_bytes())
    return grpc.secure_channel(address, trust, options)


def main(cluster: Path, model: str, x: list[float]) -> None:
    token = setting(cluster / "credentials" / "user.token", "token")
    with open_channel(cluster) as channel:
        infer = channel.unary_unary(
            "/outpace.v1.Inference/Infer",
            inference_pb2.InferRequest.SerializeToString,
            inference_pb2.InferReply.FromString,
        )
        try:
            reply = infer(
                inference_pb2.InferRequest(model=model, x=x),
                metadata=[("authorization", f"Bearer {token}")],
                timeout=30,
            )
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")
    print(*reply.y)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2], [float(value) for value in sys.argv[3:]])
