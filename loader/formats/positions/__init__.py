"""Formats of places on the genome: lead variants, summary statistics, regions and genes."""
