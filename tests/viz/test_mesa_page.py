"""`Ecosystem` in Mesa's own dashboard."""

import ipyvuetify
import solara
from mesa.visualization import SolaraViz, make_plot_component

from halieus.model import Ecosystem


def test_solaraviz_steps_and_resets_a_sea():
    parameters = {"config": "bay", "seed": 1, "species.cod.fishing_rate": 0.5}
    sea = solara.reactive(Ecosystem(**parameters))
    first = sea.value
    page = SolaraViz(sea, components=[make_plot_component("biomass_cod")], model_params=parameters)
    _, screen = solara.render(solara.AppLayout(children=[page]), handle_error=False)

    screen.find(ipyvuetify.Btn, children=["Step"]).widget.click()
    assert first.clock.step == 1
    screen.find(ipyvuetify.Btn, children=["Reset"]).widget.click()
    assert sea.value is not first
    assert (sea.value.clock.step, sea.value.seed, sea.value.config) == (0, 1, first.config)
    screen.close()
