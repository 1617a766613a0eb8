"""What a clinical case comes with, and the phenotypes of diseases that it is matched to."""
