"""The messages of inference.proto.

They are built from compiled descriptors and not from generated code, which is tied to a range of
protobuf releases. The pool is private, so a program may also import its own inference_pb2.
"""

from importlib import resources
from typing import Any, TypeAlias

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

#: Its fields are known only at run time.
Message: TypeAlias = Any

#: The most that the coordinator sends or takes in one message.
MESSAGE_BYTES = 256 << 20

_POOL = descriptor_pool.DescriptorPool()
_COMPILED = resources.files("outpace").joinpath("inference.binpb").read_bytes()
_POOL.Add(descriptor_pb2.FileDescriptorSet.FromString(_COMPILED).file[0])
_SERVICE = _POOL.FindServiceByName("outpace.v1.Inference")


def _class_of(descriptor: Any) -> Any:
    # Protobuf 4.22 brought the function, and 6 removed the method.
    if hasattr(message_factory, "GetMessageClass"):
        return message_factory.GetMessageClass(descriptor)
    return message_factory.MessageFactory(_POOL).GetPrototype(descriptor)


class Method:
    """One call of the service, with the classes of its messages."""

    def __init__(self, name: str, needs_admin: bool = False) -> None:
        descriptor = _SERVICE.methods_by_name[name]
        self.path = f"/{_SERVICE.full_name}/{name}"
        self.request = _class_of(descriptor.input_type)
        self.reply = _class_of(descriptor.output_type)
        self.needs_admin = needs_admin


DenseRows = _class_of(_POOL.FindMessageTypeByName("outpace.v1.DenseRows"))

LIST = Method("ListModels")
DESCRIBE = Method("DescribeModel")
MULTIPLY = Method("Multiply")
LOAD = Method("LoadModel", needs_admin=True)
DROP = Method("DropModel", needs_admin=True)
