"""A real server on a loopback port, and a real browser."""

import contextlib
import os
import shutil
import socket
import subprocess
import time

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 180  # seconds: enough to compile the model on a busy machine


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path)
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            pytest.skip("needs Chromium: install it, or run `playwright install chromium`")
        expect.set_options(timeout=PATIENCE * 1000)
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture(scope="module")
def start_server(tmp_path_factory):
    """Runs a command with {port} filled in, as on a machine that has never run Solara. Returns its address."""

    def start(command, folder, **extra):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        # Solara holds back its calls to solara.dev under pytest, and after its first run.
        hidden = ("SOLARA_", "HALIEUS_CONFIG", "PYTEST_")
        variables = {key: value for key, value in os.environ.items() if not key.startswith(hidden)}
        variables["SOLARA_HOME"] = str(tmp_path_factory.mktemp("solara"))
        server = subprocess.Popen([part.format(port=port) for part in command], cwd=folder, env=variables | extra)
        servers.append(server)
        deadline = time.monotonic() + PATIENCE
        while server.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                return f"http://127.0.0.1:{port}"
            time.sleep(0.1)
        pytest.fail("The server did not start")

    servers = []
    yield start
    for server in servers:
        server.kill()
        server.wait()
