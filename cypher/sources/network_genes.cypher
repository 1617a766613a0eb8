MATCH (g:Protein) WHERE g.brw_key IS NOT NULL AND $name IN g.networks
RETURN collect(g.id) AS genes
