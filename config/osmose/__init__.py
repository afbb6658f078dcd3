"""Reading the configurations of OSMOSE 3.0 to 4.4."""

from halieus.config.osmose.known import is_osmose_key, suggest_osmose_key
from halieus.config.osmose.reader import read_osmose

__all__ = ["is_osmose_key", "read_osmose", "suggest_osmose_key"]
