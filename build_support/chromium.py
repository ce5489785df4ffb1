"""Usage: python -m build_support.chromium. Installs Chromium for the tests, if there is none."""

import os
import platform
import shutil
import sys

from .tools import BuildError, run


def _can_use_apt() -> bool:
    """On Debian only: Ubuntu's package of that name installs a snap."""
    try:
        return platform.freedesktop_os_release()["ID"] == "debian" and os.geteuid() == 0
    except OSError:
        return False


def main() -> None:
    if shutil.which("chromium"):
        return
    print("Chromium is not on the PATH; installing it if need be.", file=sys.stderr)
    try:
        if _can_use_apt():
            os.environ["DEBIAN_FRONTEND"] = "noninteractive"
            run("apt-get", "update")
            run("apt-get", "install", "--yes", "--no-install-recommends", "chromium")
        else:
            run(sys.executable, "-m", "playwright", "install", "chromium")
    except BuildError as error:
        sys.exit(f"{error}\nInstall Chromium so that `chromium` is on the PATH, and try again.")


if __name__ == "__main__":
    main()
