"""The scripts that make the shipped data again. They are run in a clone, and are not installed."""
