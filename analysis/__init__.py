"""Arrays in, arrays out: enrichment, restart vectors, transition matrices, walks and rankers.

Genes and terms are integer positions here. Names belong to the layers above.
"""
