"""Writing tables, networks, plots and pages. Every file appears whole or not at all."""
