"""The HTTP layer: routes, uploads, and the guards in front of them."""
