"""Figures and the dashboard. Importing this package loads neither matplotlib nor Solara."""
