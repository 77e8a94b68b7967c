"""The calculator full screen."""
