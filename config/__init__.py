"""What a run is: typed parameters, and the readers that fill them."""

from halieus.config.load import check_config, example_names, load_config
from halieus.config.problems import ConfigError, ConfigWarning
from halieus.config.sea import Config

__all__ = ["Config", "ConfigError", "ConfigWarning", "check_config", "example_names", "load_config"]
