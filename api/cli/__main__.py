"""`python -m smocap_api.cli` is the `smocap` command of that Python."""

import sys

from . import main

if __name__ == "__main__":
    sys.exit(main())
