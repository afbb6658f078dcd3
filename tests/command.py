from typer.testing import CliRunner

from halieus.cli.commands import app


def halieus(*arguments):
    """Run the command in this process. An uncaught exception fails the test."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
