"""The server, the job runner and the `smocap` command; installed as `smocap_api`."""
