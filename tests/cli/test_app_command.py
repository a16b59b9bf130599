import socket
from http.client import HTTPConnection

import psutil
import pytest

from tests.cli.running import start


@pytest.mark.slow
def test_it_serves_from_any_folder_on_the_given_port_and_on_loopback_only(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with start("app", "--server.headless", "true", "--server.port", port, cwd=tmp_path) as server:
        try:
            url = next(line for line in server.stdout if "URL" in line)
            assert url.split()[-1] == f"http://127.0.0.1:{port}"
            sockets = psutil.Process(server.pid).net_connections()
            assert [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN] == [
                ("127.0.0.1", port)
            ]
            connection = HTTPConnection("127.0.0.1", port, timeout=120)
            connection.request("GET", "/_stcore/health")
            assert connection.getresponse().read() == b"ok"
        finally:
            server.kill()
