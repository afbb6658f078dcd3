"""Solara's settings for a page that talks to nothing but its own server."""

import warnings

import solara.settings
from solara.server import reload, settings


def configure_solara() -> None:
    """In time if it is called while the server imports the page."""
    settings.telemetry.mixpanel_enable = False
    settings.main.mode = "production"  # the development page calls solara.dev from a hidden frame
    solara.settings.assets.proxy = True  # scripts from this server, also when it was started in VS Code
    settings.theme.title = "Halieus"
    settings.theme.loader = "plain"
    settings.theme.show_banner = False
    settings.kernel.cull_timeout = "1h"  # how long the sea of a tab that vanished is kept
    warnings.filterwarnings("ignore", "Cookies with samesite=none")  # advice for embedding, given on any plain http

    # `solara run` reloads every module below app.py when a file changes, which NumPy and Numba do not survive.
    reload.reloader.watcher.close()
    reload.reloader.watcher = reload.WatcherDummy([], lambda file: None)
