"""One reader per marker file format. Each returns a `Recording`, which becomes the `Trial`."""
