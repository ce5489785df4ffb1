"""Usage: python -m build_support [--checkers] [STEP ...]"""

import argparse
import sys

from .node import install_packages
from .tools import BuildError
from .vendor import STEPS, build


def main() -> None:
    names = [step.name for step in STEPS]
    parser = argparse.ArgumentParser(
        prog="python -m build_support", description="Bring static/vendor up to date."
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help=f"any of: {', '.join(names)}")
    parser.add_argument(
        "--checkers", action="store_true", help="also install the JavaScript linter and tsc"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.steps) - set(names):
        parser.error(f"there is no step {unknown.pop()!r}; use any of: {', '.join(names)}")
    try:
        if arguments.checkers:
            install_packages(checkers=True)
        build(step for step in STEPS if step.name in (arguments.steps or names))
    except BuildError as error:
        sys.exit(f"assets: {error}")


if __name__ == "__main__":
    main()
