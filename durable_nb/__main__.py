"""The command line: python -m durable_nb figures | assignments | notebooks."""

import argparse
import sys
from pathlib import Path

from .names import MarketError


def main(arguments: list[str] | None = None) -> None:
    """Run one command. Each imports what it needs, as some need optional packages."""
    parser = argparse.ArgumentParser(prog="python -m durable_nb")
    commands = parser.add_subparsers(dest="command", required=True)
    figures = commands.add_parser("figures", help="write the paper's nine figures")
    figures.add_argument("folder", type=Path, metavar="DIR")
    assignments = commands.add_parser("assignments", help="build an nbgrader course")
    assignments.add_argument("folder", type=Path, metavar="DIR")
    assignments.add_argument("--seed", type=int, default=0, help="varies the given markets")
    notebooks = commands.add_parser("notebooks", help="run notebooks and save them for committing")
    notebooks.add_argument("files", type=Path, nargs="+", metavar="NOTEBOOK")
    given = parser.parse_args(arguments)
    try:
        if given.command == "figures":
            from .figures import save_all

            print(f"Wrote {len(save_all(given.folder))} files to {given.folder}.")
        elif given.command == "assignments":
            from .assignments import build_course

            print(build_course(given.folder, seed=given.seed))
        else:
            from .saving import rerun

            for file in given.files:
                print(f"{file}: {rerun(file):.1f} s", flush=True)
    except (MarketError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
