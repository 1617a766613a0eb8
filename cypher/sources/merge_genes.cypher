UNWIND $genes AS id
MERGE (g:Gene {brw_key: id}) ON CREATE SET g.id = id, g.symbol = id
