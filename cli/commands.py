"""The commands and their options."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from halieus.cli.messages import BAD_INPUT, fail, parse_settings, reported_problems, say

app = typer.Typer(
    help="Halieus, a marine ecosystem simulator. Try: halieus run bay --out out",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

ConfigName = Annotated[
    str, typer.Argument(metavar="CONFIG", help="An example's name, a TOML file or an OSMOSE main file.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a parameter, such as species.cod.fishing_rate=0.4."),
]


@contextmanager
def _importing() -> Iterator[None]:
    """Libraries make many objects that are never garbage; not searching them saves a fifth of the start-up."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("halieus", version("halieus"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before the command."""


@app.command()
def run(
    config: ConfigName,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for results.nc and any OSMOSE files.")],
    settings: Settings = None,
    seed: Annotated[
        int | None, typer.Option(min=0, max=2**63 - 1, metavar="N", help="Default: a new one, which is reported.")
    ] = None,
    replicates: Annotated[
        int | None,
        typer.Option(min=1, max=100_000, metavar="N", help="Independent runs. Default: the configuration's."),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Replicates run at once. Default: one for each core.")
    ] = None,
    threads: Annotated[int, typer.Option(min=1, max=1024, metavar="N", help="Cores that share each run.")] = 1,
    resume: Annotated[bool, typer.Option("--resume", help="Go on with an interrupted run in DIR.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace an earlier run in DIR.")] = False,
) -> None:
    """Run a sea and write its results."""
    with reported_problems():
        with _importing():
            from halieus.config import load_config

            loaded = load_config(config, parse_settings(settings))  # first, so that bad input is reported quickly
            from halieus.cli.run import run_into

        run_into(out, loaded, seed, replicates, jobs, threads, resume=resume, force=force)


@app.command()
def check(config: ConfigName, settings: Settings = None) -> None:
    """List every problem of a configuration, without running it."""
    from halieus.config import check_config

    problems = check_config(config, parse_settings(settings))
    for problem in problems:
        say(str(problem), "error" if problem.is_error else "warning", file=sys.stdout)
    errors = sum(problem.is_error for problem in problems)
    counts = {"error": errors, "warning": len(problems) - errors}
    tally = ", ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in counts.items())
    print(f"{config}: {tally}. {'It cannot run yet.' if errors else 'It is ready to run.'}")
    raise typer.Exit(BAD_INPUT if errors else 0)


@app.command("app")
def dashboard(
    config: ConfigName = "bay",
    settings: Settings = None,
    port: Annotated[int, typer.Option(min=1, max=65535, metavar="N", help="The port to serve on.")] = 8765,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "localhost",
    open_browser: Annotated[bool, typer.Option("--open/--no-open", help="Open the page in a browser.")] = True,
) -> None:
    """Watch a sea live in the browser."""
    with reported_problems():
        from halieus.config import load_config
        from halieus.viz.serve import serve

        overrides = parse_settings(settings)
        load_config(config, overrides)
    raise typer.Exit(serve(config, host, port, open_browser, overrides))


@app.command()
def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The TOML file to write.")] = Path("sea.toml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a commented sea that runs, to change into your own."""
    from halieus.config.files.atomic import whole_file
    from halieus.config.load import DEFAULT_EXAMPLE, EXAMPLES

    if file.is_dir():
        file = file / "sea.toml"
    elif file.suffix.lower() != ".toml":
        file = file.with_name(f"{file.name}.toml")
    if file.exists() and not force:
        fail(f"{file} exists already. Give another name, or add --force to replace it.")
    with reported_problems(), whole_file(file) as partial:
        partial.write_bytes((EXAMPLES / f"{DEFAULT_EXAMPLE}.toml").read_bytes())
    print(f"Wrote {file}. Edit it, then: halieus run {file} --out out")


@app.command()
def examples() -> None:
    """List the bundled seas."""
    from halieus.config import example_names, load_config

    for name in example_names():
        print(f"{name}: {load_config(name).description}")


def main() -> None:
    app(prog_name="halieus")
