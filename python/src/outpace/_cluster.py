"""The way in: a client of one cluster."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path

from . import _arrays, _load_messages
from ._arrays import MatrixLike, RowSource
from ._errors import BadInputError, OutpaceError, report
from ._model import Model, TransposedModel, checked_timeout
from ._transport.address import Address
from ._transport.client import InferenceClient
from ._transport.endpoint import Endpoint
from ._warm_up import warm_up
from ._wire import Message

_DEFAULT_FOLDER = ".outpace"
_TRANSPOSE_SUFFIX = ".T"
_LONGEST_NAME = 64


def connect(
    cluster: str | os.PathLike[str] = _DEFAULT_FOLDER,
    *,
    credentials: str | os.PathLike[str] | None = None,
    insecure: bool = False,
    timeout: float | None = None,
) -> "Cluster":
    """Connects to a running cluster.

    cluster: its folder, or its coordinators as "HOST:PORT" or "A:PORT,B:PORT".
    credentials: a folder with user.token, admin.token for loading and dropping, and tls.crt beyond
        loopback. By default it is `credentials` in the cluster's folder, or in `.outpace`.
    insecure: go without TLS, for a cluster that was started with --insecure.
    timeout: the seconds that each batch of a product may take, whatever the cause. By default the
        cluster has 30, and the time on a slow link comes on top.
    """
    addresses: tuple[Address, ...] = ()
    if isinstance(cluster, str) and _looks_like_addresses(cluster):
        addresses = tuple(dict.fromkeys(Address.parse(each) for each in cluster.split(",")))
        cluster = _DEFAULT_FOLDER
    folder = _path(cluster, "The cluster")
    secrets = folder / "credentials" if credentials is None else _path(credentials, "credentials=")
    return Cluster(Endpoint(folder, addresses, secrets, insecure), checked_timeout(timeout))


def _looks_like_addresses(text: str) -> bool:
    return ":" in text and os.sep not in text and not os.path.isdir(text)


def _path(given: str | os.PathLike[str], what: str) -> Path:
    """Absolute, since the files are read again at each dial, perhaps after a chdir."""
    if not isinstance(given, (str, os.PathLike)):
        raise BadInputError(f"{what} is {given!r:.80}; give a string or a path.")
    return Path(os.path.expanduser(given)).absolute()


@dataclasses.dataclass(frozen=True)
class ModelInfo:
    """A line in the list of a cluster's models."""

    name: str
    shape: tuple[int, int]
    field: str
    scheme: str
    private: int = 0
    #: The kind of code that W is stored with, such as "lt". It takes no part in ==.
    code: str = dataclasses.field(default="", compare=False)


class Cluster:
    """A client of one cluster, from `connect`. It is safe for many threads, which should share it,
    and it reconnects by itself. Every failure is an `OutpaceError`."""

    def __init__(self, endpoint: Endpoint, timeout: float | None) -> None:
        self._client = InferenceClient(endpoint, timeout)
        try:
            self.models()
        except BaseException:
            self.close()
            raise

    def load(
        self,
        name: str,
        w: MatrixLike,
        *,
        scheme: str | None = None,
        field: str | None = None,
        tolerance: float | None = None,
        storage: float | Sequence[float] | None = None,
        speeds: Sequence[float] | None = None,
        objective: str | None = None,
        private: int = 0,
        transpose: bool = False,
        **parameters: object,
    ) -> Model:
        """Loads W in place of any model of this name, and returns once it is durable and served.
        On a new cluster it ends with up to 3 s of products, which make later ones far quicker.

        w: an array, or a sparse matrix of SciPy. It is sent a strip at a time.
        scheme: a built-in one such as "bd-ir", or "auto".
        field: "gf2", "int" or "real". By default floats are real, and integers and booleans get
            the narrowest field that holds them.
        tolerance: in the field real, each entry of an answer is within this share of ‖w‖ ‖x‖.
        storage: the share of W that a node may store; one for all, or one for each.
        speeds: how fast each node computes.
        objective: the latency that the planner minimises, "mean" or "p99".
        private: any so many edge nodes together learn nothing about x or y. Each row is then
            computed once more than that, so the storage must hold as many copies.
        transpose: also load the transpose, as the model NAME.T, for `W.T` and `rmatvec`.
        parameters: those of the scheme, named after their flags, as in outer_rate="1/2".

        What may not be as you expect is an `OutpaceWarning`. The planner's reasons go to the logger
        "outpace", at the level INFO.
        """
        name = _checked_name(name)
        matrix = _arrays.numbers(w, "W")
        if field is None and matrix.dtype.kind == "f":
            field = "real"
        if private != 0:
            parameters["private"] = private
        chosen = _load_messages.options(
            scheme, field, tolerance, storage, speeds, objective, parameters
        )
        second_name = _transpose_name(name) if transpose else None
        loaded = self._load(name, RowSource(matrix, "W"), chosen)
        model, notices = Model(self._client, loaded.model), list(loaded.notices)
        explanations = list(loaded.explanations)
        if second_name:
            loaded = self._load(second_name, RowSource(matrix.T, "W"), chosen)
            TransposedModel(model, loaded.model, loaded_together=True)
            notices += [f"{second_name}: {new}" for new in loaded.notices if new not in notices]
            explanations += [f"{second_name}: {new}" for new in loaded.explanations]
        elif self._has(name + _TRANSPOSE_SUFFIX):
            notices.append(
                f"The model '{name}{_TRANSPOSE_SUFFIX}' stays as it was; load with transpose=True"
                " to replace it too, or drop it."
            )
        report(notices, explanations)
        return model

    def model(self, name: str, *, transpose: bool = False) -> Model:
        """A model that is loaded already. With `transpose`, the model NAME.T is its `W.T`, once
        a few products have shown that it is the transpose."""
        description = self._client.describe(_checked_name(name))
        model = Model(self._client, description)
        if transpose:
            second = self._client.describe(_transpose_name(name))
            TransposedModel(model, second, loaded_together=False)
        report(description.notices)
        return model

    def models(self) -> list[ModelInfo]:
        """The cluster's models, by name."""
        reply = self._client.list_models()
        return [
            ModelInfo(m.name, (m.rows, m.cols), m.field, m.scheme, m.private, m.code)
            for m in reply.models
        ]

    def drop(self, name: str) -> None:
        """Removes a model. Products in flight still get their answers."""
        self._client.drop(_checked_name(name))

    def close(self) -> None:
        """Closes the connections. Calls in flight fail."""
        self._client.close()

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _has(self, name: str) -> bool:
        """For advice only, so a failure is a no."""
        try:
            return bool(self._client.describe(name))
        except OutpaceError:
            return False

    def _load(self, name: str, w: RowSource, chosen: dict[str, object]) -> Message:
        loaded = self._client.load(lambda: _load_messages.parts(name, w, chosen))
        warm_up(self._client, loaded.model, loaded.warm_up_products)
        return loaded


def _checked_name(name: str) -> str:
    return _load_messages.text(name, "The model's name")


def _transpose_name(name: str) -> str:
    longest = _LONGEST_NAME - len(_TRANSPOSE_SUFFIX)
    if len(name) > longest:
        raise BadInputError(
            f"'{name}' leaves no room for '{_TRANSPOSE_SUFFIX}'; use up to {longest} characters."
        )
    return name + _TRANSPOSE_SUFFIX
