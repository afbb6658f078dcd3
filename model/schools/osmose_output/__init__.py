"""OSMOSE's output files."""

from halieus.model.schools.osmose_output.output import OsmoseOutput, is_output_file

__all__ = ["OsmoseOutput", "is_output_file"]
