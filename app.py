"""The dashboard: `solara run app.py`. Set HALIEUS_CONFIG to see a sea of your own."""

from halieus.viz.page import Page

__all__ = ["Page"]
