UNWIND $genes AS id
MATCH (g:Gene {brw_key: id})
SET g:Protein, g.networks = coalesce(g.networks, []) + $name
