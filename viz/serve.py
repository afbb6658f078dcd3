"""Start the dashboard from an installed package, in any folder."""

import contextlib
import json
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Mapping

import uvicorn


def serve(
    config: str,
    host: str = "localhost",
    port: int = 8765,
    open_browser: bool = True,
    overrides: Mapping[str, str] | None = None,
) -> int:
    """Serve until Ctrl-C, and return the exit status. Port 0 picks a free one."""
    is_ipv6 = ":" in host
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET)
    except (OSError, OverflowError) as error:
        print(f"Cannot listen on {host}, port {port}: {error}. Choose another port or host.", file=sys.stderr)
        return 2
    os.environ.update(HALIEUS_CONFIG=config, HALIEUS_SET=json.dumps(overrides or {}), SOLARA_APP="halieus.viz.page")
    server = uvicorn.Server(
        uvicorn.Config("solara.server.starlette:app", log_level="error", timeout_graceful_shutdown=2)
    )
    with listener, contextlib.suppress(KeyboardInterrupt):
        url = f"http://{f'[{host}]' if is_ipv6 else host}:{listener.getsockname()[1]}"
        print(f"The dashboard is at {url}. Press Ctrl-C to stop it.", flush=True)
        if open_browser:  # the socket holds its request until the server is ready
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run([listener])
        return 0 if server.started else 1
    return 0
