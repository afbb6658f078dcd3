from seas import pond

from halieus.viz.viewer import Viewer

MAP = {"boxes": {"map": (400, 300)}}


def test_reset_replays_the_same_run():
    viewer = Viewer(pond())
    frames = [viewer.answer(MAP | {"action": action}) for action in ("show", "step", "reset", "step")]
    assert frames[0] != frames[1]
    assert frames[2:] == frames[:2]


def test_steps_past_the_end_change_nothing():
    viewer = Viewer(pond(time={"steps": 2}))
    frames = [viewer.answer({"action": "step"}) for _ in range(3)]
    assert [frame["ended"] for frame in frames] == [False, True, True]
    assert frames[1] == frames[2]


def test_watching_does_not_make_agents():
    viewer = Viewer(pond())
    viewer.answer({"action": "step", "boxes": dict.fromkeys(["map", "history", "spectrum"], (400, 300))})
    assert not any(roster.agents for roster in viewer.sea.schools.rosters)


def test_a_missing_configuration_gives_its_message(tmp_path):
    (error,) = Viewer(tmp_path / "absent.toml").answer(MAP)["errors"]
    assert "absent.toml: There is no such file" in error


def test_a_failure_in_a_step_is_shown_and_logged(monkeypatch, caplog):
    viewer = Viewer(pond())
    viewer.answer({})
    monkeypatch.setattr(viewer.sea, "step", lambda: 1 / 0)
    assert viewer.answer({"action": "step"})["errors"][0].startswith("ZeroDivisionError")
    assert "Traceback" in caplog.text
