"""Stylesheets, icons and the assets that the build brings; installed as `smocap_static`."""
