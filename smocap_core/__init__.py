"""SmoCap: scale and pose from motion-capture markers, in one trust-region step."""
