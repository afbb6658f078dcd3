"""The dashboard as Solara components. Its layout and its play loop are in page.vue."""

import json
import os
from collections.abc import Callable
from typing import Any

import solara

from halieus.config.load import DEFAULT_EXAMPLE, ConfigLike
from halieus.viz.solara_settings import configure_solara
from halieus.viz.viewer import Viewer

configure_solara()


@solara.component_vue("page.vue")
def Screen(frame: dict[str, Any], event_request: Callable[[dict[str, Any]], None]) -> None:
    """Sends one request at a time, and shows the frame that answers it."""


@solara.component
def Dashboard(config: ConfigLike, overrides: dict[str, Any] | None = None) -> solara.Element:
    """A sea of its own for each tab that shows it."""
    viewer = solara.use_memo(lambda: Viewer(config, overrides), [config, overrides])
    frame, set_frame = solara.use_state(dict[str, Any]())

    def answer(request: dict[str, Any]) -> None:
        # With the number, even a frame that equals the last one reaches the page.
        set_frame(viewer.answer(request) | {"number": request["number"]})

    return Screen(frame=frame, event_request=answer)


@solara.component
def Page() -> solara.Element:
    """The dashboard of the configuration that HALIEUS_CONFIG names. `halieus app` passes --set on in HALIEUS_SET."""
    return Dashboard(
        os.environ.get("HALIEUS_CONFIG") or DEFAULT_EXAMPLE, json.loads(os.environ.get("HALIEUS_SET", "{}"))
    )
