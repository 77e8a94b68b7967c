"""The public Python interface. Import its names from `fx702p`."""
