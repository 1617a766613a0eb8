MATCH (g:Gene) WHERE g.brw_key IS NOT NULL
RETURN collect(g.id) AS genes, collect(coalesce(g.symbol, '')) AS symbols
