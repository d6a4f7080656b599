"""Behind a real nginx: with deploy/nginx/outpace.conf, and with nginx's own limit of 1 MB."""

import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from clusters import ROOT

import outpace
from outpace._transport import certificate

NGINX = Path("/usr/sbin/nginx")
SHIPPED = (ROOT / "deploy/nginx/outpace.conf").read_text()
UNCODED = dict(field="int", scheme="uncoded", storage=1)


@contextmanager
def behind_nginx(live, server: str, folder: Path, host: str = "127.0.0.1"):
    assert NGINX.exists(), f"There is no {NGINX}; install the package nginx."
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    server = server.replace("listen 7443", f"listen {address}")
    server = server.replace("127.0.0.1:7400", live.address())
    server = server.replace("/etc/outpace", str(live.credentials))
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    temporary = "".join(f"{kind}_temp_path temp;" for kind in kinds)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}"
        f" http {{ access_log off; {temporary}\n{server} }}"
    )
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "error.log"]) as nginx:
        try:
            # It writes this file once it listens.
            while not (folder / "nginx.pid").exists():
                assert nginx.poll() is None, (folder / "error.log").read_text()
                time.sleep(0.01)
            dialled = address.replace("127.0.0.1", host)
            with outpace.connect(dialled, credentials=live.credentials) as cluster:
                yield cluster
        finally:
            nginx.kill()


@pytest.fixture
def limited(small, tmp_path):
    with behind_nginx(small, SHIPPED.replace("client_max_body_size 0;", ""), tmp_path) as cluster:
        yield cluster


def streams_cut(folder: Path) -> int:
    return (folder / "error.log").read_text().count("too large")


def test_the_shipped_configuration_carries_large_loads_and_products(small, random, tmp_path):
    w, x = random.integers(-9, 9, (20, 150_000)), random.integers(2**20, 2**21, (150_000, 5))
    with behind_nginx(small, SHIPPED, tmp_path) as cluster:
        assert np.array_equal(cluster.load("proxied", w, **UNCODED) @ x, w @ x)
        cluster.drop("proxied")
    assert streams_cut(tmp_path) == 0


def test_an_ingress_routes_by_a_name_in_the_certificate(small, tmp_path):
    by_name = "server { listen 7443 ssl http2; ssl_reject_handshake on; }\n" + SHIPPED.replace(
        "location /", "server_name localhost; location /"
    )
    with behind_nginx(small, by_name, tmp_path, "localhost") as cluster:
        assert (cluster.load("proxied", [[2, 3]], **UNCODED) @ [4, 5]).tolist() == [23]


def test_a_wildcard_in_the_certificate_stands_for_one_label(small):
    pem = (small.credentials / "tls.crt").read_bytes()
    hosts = ["outpace", "W.apps.test", "apps.test", "a.w.apps.test", "127.0.0.1"]
    assert [host for host in hosts if certificate.names(pem, host)] == hosts[:2]
    with pytest.raises(ValueError):
        certificate.names(pem[:200], "outpace")


def test_products_outlast_the_streams_that_the_limit_cuts(limited, random, tmp_path):
    """A vector is 80 KB, so the fourteenth passes the limit, and two batches always do."""
    w, x = random.integers(-9, 9, (4, 10_000)), random.integers(2**32, 2**33, (10_000, 30))
    model = limited.load("proxied", w, **UNCODED)
    assert np.array_equal([model @ vector for vector in x.T], (w @ x).T)
    assert streams_cut(tmp_path) >= 2
    with ThreadPoolExecutor(3) as pool:
        assert np.array_equal(list(pool.map(model.dot, [x] * 3)), [w @ x] * 3)


def test_what_can_never_pass_the_limit_names_it(limited, random):
    w = random.integers(-9, 9, (1, 150_000))
    model = limited.load("proxied", w, **UNCODED)
    with pytest.raises(outpace.OutpaceError, match="proxy.*client_max_body_size 0"):
        limited.load("proxied", np.repeat(w, 20, axis=0), **UNCODED)
    with pytest.raises(outpace.OutpaceError, match="proxy.*client_max_body_size 0"):
        model @ np.full(150_000, 2**33)
    assert (model @ np.ones(150_000, int)).tolist() == [w.sum()]
