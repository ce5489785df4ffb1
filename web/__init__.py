"""Page templates and ES modules; installed as `smocap_web`."""
