"""SmoCap beside its peers, for speed and for accuracy."""
