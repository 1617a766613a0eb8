"""From a path to cells."""
