MATCH (g:Gene) WHERE g.brw_key IS NOT NULL
RETURN collect(id(g)) AS numbers, collect(g.brw_key) AS genes
